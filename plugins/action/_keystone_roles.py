# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Runs the module as usual. Without an action plugin, Ansible warns about a name that begins with an underscore."""

from __future__ import annotations

from ansible.plugins.action.normal import ActionModule

__all__ = ["ActionModule"]

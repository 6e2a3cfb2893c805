#!/usr/bin/python
# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: _openswitch_rbac
short_description: Internal to the openswitch_rbac role
version_added: 1.0.0
author: The netaccess.rbac maintainers (!UNKNOWN)
description:
  - Plans the groups, accounts, sudoers and root's password of a switch together, so that the guards judge all of it.
  - B(Not a public interface.) It may change in any release; use P(netaccess.rbac.openswitch_rbac#role).
extends_documentation_fragment:
  - netaccess.rbac.host
options:
  users:
    description: The role's C(openswitch_rbac_users).
    type: list
    elements: dict
    default: []
  exclusive:
    description: The role's C(openswitch_rbac_exclusive).
    type: bool
    default: false
  lock_root:
    description: The role's C(openswitch_rbac_lock_root).
    type: bool
    default: true
  force:
    description: The role's C(openswitch_rbac_force).
    type: bool
    default: false
"""

EXAMPLES = r"""
- name: Use the role instead
  ansible.builtin.include_role:
    name: netaccess.rbac.openswitch_rbac
"""

RETURN = r"""
accounts:
  description: See RV(netaccess.rbac.switch_user_role#module:accounts).
  returned: success
  type: list
  elements: dict
"""

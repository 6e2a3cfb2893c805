#!/usr/bin/python
# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: _opensdn_deployer
short_description: Internal to the opensdn_deployer role
version_added: 1.0.0
author: The netaccess.rbac maintainers (!UNKNOWN)
description:
  - Does the work of the role C(netaccess.rbac.opensdn_deployer), whose variables it takes without their prefix.
  - B(Internal.) It may change or go in any release. Use the role.
extends_documentation_fragment:
  - netaccess.rbac.host
"""

EXAMPLES = r"""
- name: Use the role instead
  ansible.builtin.import_role:
    name: netaccess.rbac.opensdn_deployer
"""

RETURN = r"""
files:
  description: The paths of the files that changed.
  returned: success
  type: list
  elements: str
"""

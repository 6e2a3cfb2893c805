#!/usr/bin/python
# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: switch_user_role_info
short_description: Report the roles of the accounts on an OpenSwitch switch
version_added: 1.0.0
author: The netaccess.rbac maintainers (!UNKNOWN)
description:
  - Returns each local account's role and permissions as the switch works them out, and flags the accounts that break
    the role model.
  - Passwords, ssh keys and sudoers are checked only with C(become).
extends_documentation_fragment:
  - netaccess.rbac.api.read_only
  - netaccess.rbac.host
options:
  name:
    description:
      - The accounts to report. One that does not exist has the role V(none).
      - When left out, every account except the system accounts that have no access.
    type: list
    elements: str
seealso:
  - module: netaccess.rbac.switch_user_role
"""

EXAMPLES = r"""
- name: Fail if any account breaks the role model
  netaccess.rbac.switch_user_role_info:
  register: switch
  failed_when: switch.problems | length > 0

- name: Look up one account
  netaccess.rbac.switch_user_role_info:
    name: netop
  register: netop

- name: Show what it may do
  ansible.builtin.debug:
    var: netop.accounts[0].permissions
"""

RETURN = r"""
accounts:
  description: The accounts.
  returned: success
  type: list
  elements: dict
  contains:
    name:
      description: The name of the account.
      type: str
    exists:
      description: Whether the account exists. If not, only its name, role, permissions and problems are given.
      type: bool
    role:
      description: The first of V(root), V(ops_admin) and V(ops_netop) whose group the account is in, or else V(none).
      type: str
    permissions:
      description: Those of V(SYS_MGMT), V(READ_SWITCH_CONFIG) and V(WRITE_SWITCH_CONFIG) that the role has.
      type: list
      elements: str
    uid:
      description: Its UID.
      type: int
    group:
      description: Its primary group.
      type: str
    groups:
      description: All its groups, the primary one too.
      type: list
      elements: str
    home:
      description: Its home.
      type: str
    shell:
      description: Its login shell.
      type: str
    has_password:
      description: Whether it has a local password that is neither locked nor empty. Null without C(become).
      type: bool
    ssh_keys:
      description: The SHA256 fingerprints of its ssh keys.
      type: list
      elements: str
    problems:
      description: Its entries of RV(problems), without the name.
      type: list
      elements: dict
problems:
  description: Every way in which one of the accounts breaks the role model.
  returned: success
  type: list
  elements: dict
  contains:
    name:
      description: The account.
      type: str
    code:
      description: The kind of problem.
      type: str
      choices:
        - two_roles
        - in_group_root
        - uid_zero
        - empty_password
        - ssh_keys_ignored
        - admin_in_ovsdb_client
        - admin_without_shell
        - admin_without_sudo
        - netop_with_shell
        - netop_with_sudo
        - netop_not_in_ovsdb_client
        - no_role_in_ovsdb_client
        - no_role_with_shell
        - no_role_with_sudo
    message:
      description: The problem in words.
      type: str
"""

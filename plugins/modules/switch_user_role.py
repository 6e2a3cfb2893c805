#!/usr/bin/python
# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: switch_user_role
short_description: Manage accounts and their roles on an OpenSwitch switch
version_added: 1.0.0
author: The netaccess.rbac maintainers (!UNKNOWN)
description:
  - Creates, changes and removes local accounts, and gives each the groups and the shell of one role.
  - A change of role takes away all that the old role gave. It keeps unrelated groups, the home and the password.
  - Every account is checked before the first change. The host is read once, however many accounts there are.
  - Makes the groups C(ops_admin), C(ops_netop) and C(ovsdb-client) when it needs them. The sudo rule for
    C(ops_admin) comes with a switch, or from the role P(netaccess.rbac.openswitch_rbac#role); the module warns where
    it is missing.
extends_documentation_fragment:
  - netaccess.rbac.host
options:
  name:
    description:
      - The name of the account, of up to 32 ASCII letters, digits, C(_), C(.) and C(-), starting with a letter or C(_).
      - Give either this or O(aggregate).
    type: str
  role:
    description: Needed for a new account. When left out, an existing account keeps its groups and shell.
    type: str
    choices:
      ops_admin: Primary group C(ops_admin), C(/bin/bash) and sudo. Not in C(ovsdb-client).
      ops_netop: Primary group C(ops_netop), in C(ovsdb-client), and C(/usr/bin/vtysh). Not in C(sudo) or C(wheel).
      none: No login shell. Not in a role's group, C(ovsdb-client), C(sudo) or C(wheel).
  state:
    description:
      - V(absent) removes the account even while it is logged in, and keeps its home.
      - A later account of the same name takes that home over, without its ssh keys.
    type: str
    choices: [present, absent]
    default: present
  password:
    description:
      - A C(crypt) hash, such as C(openssl passwd -6) prints, or V(*) for no password. Clear text is refused.
      - When left out, an existing account keeps its password and a new one has none, which suits RADIUS.
    type: str
  update_password:
    description: V(on_create) sets O(password) only on a new account, so that its owner can change it.
    type: str
    choices: [always, on_create]
    default: always
  ssh_keys:
    description:
      - The whole content of the account's C(~/.ssh/authorized_keys), as a list of keys or as the text of a file.
      - V([]) removes every key. When left out, the file is left alone. At most 100 keys.
      - Keys in C(authorized_keys2) count too, and that file is removed when the keys differ.
      - So that sshd accepts the keys, C(.ssh) becomes the account's own with mode C(0700), and others lose the right
        to write to the home.
    type: raw
  shell:
    description: A login shell in place of the role's own. It must exist on the host.
    type: str
  aggregate:
    description:
      - Many accounts in one plan, at most 5000. An option that an item leaves out is taken from the task.
    type: list
    elements: dict
    suboptions:
      name:
        description: See O(name).
        type: str
        required: true
      role:
        description: See O(role).
        type: str
        choices: [ops_admin, ops_netop, none]
      state:
        description: See O(state).
        type: str
        choices: [present, absent]
      password:
        description: See O(password).
        type: str
      update_password:
        description: See O(update_password).
        type: str
        choices: [always, on_create]
      ssh_keys:
        description: See O(ssh_keys).
        type: raw
      shell:
        description: See O(shell).
        type: str
  exclusive:
    description:
      - B(Deletes every account that is not listed, even one that has no role), such as a backup job's. Its password is
        lost and its home stays. To keep an account as it is, list it with only its name.
      - Spares root, C(opsd), C(remote_user), and system accounts, whose UID is outside the range in C(/etc/login.defs).
      - A warning, in check mode too, names the deleted accounts that had no role and the spared ones that have one.
    type: bool
    default: false
  force:
    description:
      - Pass the guards. They refuse to lose the last admin who can log in; to remove or demote the account that
        Ansible is connected as, or take its shell, its sudo or its last credential; and to change a system account.
      - An account with UID 0 is never changed.
    type: bool
    default: false
notes:
  - Needs root on the host, so run it with C(become).
  - Every role takes the account out of group C(root), which would outrank it.
  - A session that is already open keeps its old groups until it ends.
seealso:
  - module: netaccess.rbac.switch_user_role_info
"""

EXAMPLES = r"""
- name: Add an admin who logs in with a key
  netaccess.rbac.switch_user_role:
    name: oncall
    role: ops_admin
    ssh_keys:
      - "{{ lookup('ansible.builtin.file', '~/.ssh/id_ed25519.pub') }}"

- name: Add an operator with a first password, made by openssl passwd -6
  netaccess.rbac.switch_user_role:
    name: trainee
    role: ops_netop
    password: "{{ trainee_password_hash }}"
    update_password: on_create

- name: Keep exactly these accounts; RADIUS checks the operators' passwords
  netaccess.rbac.switch_user_role:
    role: ops_netop
    aggregate:
      - {name: admin, role: ops_admin}
      - {name: oncall, role: ops_admin}
      - {name: netop}
      - {name: noc}
    exclusive: true

- name: Remove an account
  netaccess.rbac.switch_user_role:
    name: noc
    state: absent
"""

RETURN = r"""
accounts:
  description:
    - The listed accounts as they are afterwards, or in check mode as they would be.
    - Each has all the fields of RV(netaccess.rbac.switch_user_role_info#module:accounts).
  returned: success
  type: list
  elements: dict
  sample: [{name: noc, exists: true, role: ops_netop, permissions: [READ_SWITCH_CONFIG, WRITE_SWITCH_CONFIG]}]
role:
  description: The role of the account.
  returned: success, with O(name)
  type: str
  sample: ops_admin
permissions:
  description: The permissions of the account.
  returned: success, with O(name)
  type: list
  elements: str
  sample: [SYS_MGMT]
created:
  description: The names of the accounts that were created.
  returned: success
  type: list
  elements: str
updated:
  description: The names of the accounts that were changed.
  returned: success
  type: list
  elements: str
removed:
  description: The names of the accounts that were removed.
  returned: success
  type: list
  elements: str
"""

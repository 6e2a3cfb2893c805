---
- name: Take an account through its life, connected as admin
  hosts: all
  gather_facts: false
  become: true
  vars:
    ansible_user: admin
  tasks:
    - name: Hire an operator
      netaccess.rbac.switch_user_role:
        name: noc
        role: ops_netop
        ssh_keys: ["{{ key }}"]

    - name: Promote it
      netaccess.rbac.switch_user_role:
        name: noc
        role: ops_admin

    - name: It is an admin
      ansible.builtin.import_tasks: tasks/is_admin.yml
      vars: {account: noc}

    - name: Demote it
      netaccess.rbac.switch_user_role:
        name: noc
        role: ops_netop

    - name: It is a netop
      ansible.builtin.import_tasks: tasks/is_netop.yml
      vars: {account: noc}

    - name: Take its role away
      netaccess.rbac.switch_user_role:
        name: noc
        role: none

    - name: It has no shell
      ansible.builtin.command: "{{ login }} noc@127.0.0.1 id"
      delegate_to: localhost
      become: false
      register: session
      changed_when: false
      failed_when: "'account is currently not available' not in session.stdout"

    - name: Remove it
      netaccess.rbac.switch_user_role:
        name: noc
        state: absent

    - name: It cannot log in
      ansible.builtin.command: "{{ login }} noc@127.0.0.1 id"
      delegate_to: localhost
      become: false
      register: session
      changed_when: false
      failed_when: "'Permission denied' not in session.stderr"

    - name: Make drift by hand
      ansible.builtin.shell: |
        set -e
        usermod -a -G ovsdb-client,ops_netop admin
        usermod -a -G root,sudo -s /bin/bash netop
        echo '%ovsdb-client ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/drift
      changed_when: true

    - name: The drift is flagged
      netaccess.rbac.switch_user_role_info:
        name: [admin, netop]
      register: found
      failed_when: >-
        found.problems | map(attribute='code') | list
        != ['two_roles', 'admin_in_ovsdb_client', 'in_group_root', 'netop_with_shell', 'netop_with_sudo']

    - name: Repair it
      ansible.builtin.import_role:
        name: netaccess.rbac.openswitch_rbac
      vars:
        openswitch_rbac_install_api: false

    - name: The built-in admin is an admin again
      ansible.builtin.import_tasks: tasks/is_admin.yml
      vars: {account: admin}

    - name: The built-in netop is a netop again
      ansible.builtin.import_tasks: tasks/is_netop.yml
      vars: {account: netop}

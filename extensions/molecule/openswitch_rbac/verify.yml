---
- name: Verify
  hosts: all
  gather_facts: false
  tasks:
    - name: The built-in admin is an admin
      ansible.builtin.import_tasks: tasks/is_admin.yml
      vars: {account: admin}

    - name: The built-in netop is a netop
      ansible.builtin.import_tasks: tasks/is_netop.yml
      vars: {account: netop}

    - name: Root is locked, the built-in accounts have no password, and ovsdb-client has its GID
      ansible.builtin.shell: |
        set -e
        for account in root admin netop; do grep -q "^$account:[*]:" /etc/shadow; done
        test "$(getent group ovsdb-client)" = ovsdb-client:x:1020:netop
      changed_when: false

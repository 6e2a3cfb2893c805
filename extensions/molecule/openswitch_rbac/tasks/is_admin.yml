---
- name: Log in to bash, use sudo and be refused by OVSDB, as {{ account }}
  ansible.builtin.command:
    cmd: "{{ login }} -T {{ account }}@127.0.0.1"
    stdin: |
      echo "shell=$0 sudo=$(sudo -n id -u) role=$(rbac_role "$USER")"
      ovsdb-client list-dbs unix:/run/openvswitch/db.sock
  delegate_to: localhost
  become: false
  register: session
  changed_when: false
  failed_when: >-
    'shell=-bash sudo=0 role=ops_admin' not in session.stdout_lines
    or 'Open_vSwitch' in session.stdout_lines or 'Permission denied' not in session.stderr

---
- name: Land in vtysh, as {{ account }}
  ansible.builtin.command:
    cmd: "{{ login }} -T {{ account }}@127.0.0.1"
    stdin: show version
  delegate_to: localhost
  become: false
  register: session
  changed_when: false
  failed_when: "'Hello, this is FRRouting' not in session.stdout or 'configured with' not in session.stdout"

- name: Fail to run a shell command over ssh, as {{ account }}
  ansible.builtin.command: "{{ login }} {{ account }}@127.0.0.1 id"
  delegate_to: localhost
  become: false
  register: session
  changed_when: false
  failed_when: "session.rc == 0 or 'uid=' in session.stdout or 'Unknown command: id' not in session.stdout"

- name: Open the OVSDB socket and be refused by sudo, as {{ account }}
  ansible.builtin.shell: |
    rbac_role {{ account }}
    runuser -u {{ account }} -- ovsdb-client list-dbs unix:/run/openvswitch/db.sock
    runuser -u {{ account }} -- sudo -n true || sudo -l -U {{ account }}
  register: probe
  changed_when: false
  failed_when: >-
    probe.stdout_lines[0] != 'ops_netop' or 'Open_vSwitch' not in probe.stdout_lines
    or 'is not allowed to run sudo' not in probe.stdout

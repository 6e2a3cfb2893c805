---
- name: Verify
  hosts: all
  gather_facts: false
  vars:
    given: "{{ lookup('ansible.builtin.env', 'SCENARIO') | from_json }}"
  tasks:
    # The server can check these tokens only if it read its awkward password right.
    - name: Ask the server that started from the edited files
      ansible.builtin.uri:
        url: http://127.0.0.1:{{ given.port }}/domains
        headers: "{{ {'X-Auth-Token': given.tokens[item.role]} if item.role else {} }}"
        status_code: "{{ item.status }}"
      loop:
        - {role: "", status: 401}
        - {role: member, status: 403}
        - {role: auditor, status: 200}

    - name: Look at the files
      ansible.builtin.shell: |
        set -exo pipefail
        cd /etc/contrail
        test "$(stat -Lc '%U:%G %a' ./* | sort -u)" = 'daemon:adm 640'
        test "$(ls -A)" = "$(ls -A /root/contrail)"
        test -L contrail-svc-monitor.conf
        grep -x 'aaa_mode = rbac' /etc/svc-monitor.conf
        printf '[DEFAULTS]\r\n# Caf\xe9\r\npartitions = 30\r\naaa_mode = rbac\r\ncloud_admin_role = admin' |
          cmp - contrail-analytics-api.conf
        test "$(xargs </var/log/restarts)" = 'config analytics webui'
      args:
        executable: /bin/bash
      changed_when: false

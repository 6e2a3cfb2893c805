---
- name: Verify
  hosts: all
  gather_facts: false
  tasks:
    - name: See that only those lines changed, and neither owner nor mode
      ansible.builtin.shell: |
        set -exo pipefail
        sed 's/cloud-admin\(.*\)/rbac\1\n  GLOBAL_READ_ONLY_ROLE: auditor/' /root/before/instances.yaml |
          cmp - /root/config/instances.yaml
        test "$(stat -c '%U %a' /root/config/instances.yaml)" = 'daemon 600'
      args:
        executable: /bin/bash
      changed_when: false

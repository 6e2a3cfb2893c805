---
- name: Go back
  hosts: all
  gather_facts: false
  vars:
    opensdn_deployer_instances_file: /root/config/instances.yaml
    opensdn_deployer_aaa_mode: admin-only
    opensdn_deployer_global_read_only_role: ""
  roles:
    - netaccess.rbac.opensdn_deployer
  post_tasks:
    - name: See that the file is as it first was, but for an empty read-only role
      ansible.builtin.shell: |
        set -o pipefail
        grep -vx '  GLOBAL_READ_ONLY_ROLE: ""' /root/config/instances.yaml | cmp - /root/before/instances.yaml
      args:
        executable: /bin/bash
      changed_when: false

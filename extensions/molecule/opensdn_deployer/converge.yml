---
- name: Converge
  hosts: all
  gather_facts: false
  vars:
    opensdn_deployer_instances_file: /root/config/instances.yaml
    opensdn_deployer_global_read_only_role: auditor
  roles:
    - netaccess.rbac.opensdn_deployer
  post_tasks:
    - name: See that the value which hides the mode is reported
      ansible.builtin.assert:
        that: opensdn_deployer_result.overrides | map(attribute='path') | list == ['instances.one.roles.analytics.AAA_MODE']

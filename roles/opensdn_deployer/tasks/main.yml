---
- name: Record the AAA settings in instances.yaml
  netaccess.rbac._opensdn_deployer:
    instances_file: "{{ opensdn_deployer_instances_file }}"
    aaa_mode: "{{ opensdn_deployer_aaa_mode }}"
    cloud_admin_role: "{{ opensdn_deployer_cloud_admin_role }}"
    global_read_only_role: "{{ opensdn_deployer_global_read_only_role }}"
  register: opensdn_deployer_result

---
- name: Edit Neutron's files, restart it if they changed and check that it answers
  netaccess.rbac._neutron_rbac:
    user_token: "{{ neutron_rbac_user_token }}"
    admin_only_sharing: "{{ omit if neutron_rbac_admin_only_sharing | default(none) is none else neutron_rbac_admin_only_sharing }}"
    credentials: "{{ neutron_rbac_credentials | default(omit, true) }}"
    config_dir: "{{ neutron_rbac_config_dir | default(omit) }}"
    python: "{{ neutron_rbac_python | default(omit) }}"
    restart: "{{ neutron_rbac_restart }}"
    restart_command: "{{ neutron_rbac_restart_command | default(omit) }}"
    api_url: "{{ neutron_rbac_api_url | default(omit) }}"
    timeout: "{{ neutron_rbac_timeout }}"
  register: neutron_rbac_result

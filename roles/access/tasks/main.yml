---
- name: Apply the access policy
  netaccess.rbac.access_policy:
    policy: "{{ access_policy }}"
  module_defaults:
    netaccess.rbac.access_policy: "{{ access_connection }}"
  register: access_result

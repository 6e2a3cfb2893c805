---
- name: Apply the access policy
  netaccess.rbac.access_policy:
    policy: "{{ access_policy if access_policy is defined else undef('access_policy is not set; give -e @FILE') }}"
  module_defaults:
    netaccess.rbac.access_policy: "{{ access_connection }}"
  register: access_result

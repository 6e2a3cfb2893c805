---
- name: Converge
  hosts: all
  gather_facts: false
  vars:
    neutron_rbac_admin_only_sharing: true
  roles:
    - netaccess.rbac.neutron_rbac

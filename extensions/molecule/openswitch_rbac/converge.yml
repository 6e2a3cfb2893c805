---
- name: Converge
  hosts: all
  gather_facts: false
  roles:
    - netaccess.rbac.openswitch_rbac

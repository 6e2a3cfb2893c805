---
- name: Converge
  hosts: all
  gather_facts: false
  vars:
    given: "{{ lookup('ansible.builtin.env', 'SCENARIO') | from_json }}"
    contrail_configuration:
      AAA_MODE: rbac
      GLOBAL_READ_ONLY_ROLE: auditor
    opensdn_aaa_connection:
      auth: "{{ given.auth }}"
    opensdn_aaa_credentials: "{{ given.credentials }}"
  roles:
    - netaccess.rbac.opensdn_aaa

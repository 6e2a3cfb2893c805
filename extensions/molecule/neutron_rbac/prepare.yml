---
- name: Prepare
  hosts: all
  gather_facts: false
  vars:
    given: "{{ lookup('ansible.builtin.env', 'SCENARIO') | from_json }}"
  tasks:
    - name: Install the service
      ansible.builtin.command:
        argv:
          - "{{ checkout }}/extensions/molecule/neutron_rbac/files/install.sh"
          - "{{ checkout }}"
          - "{{ given.port }}"
          - "{{ given.auth.auth_url }}"
        stdin: "{{ given.auth.password }}"
      changed_when: true

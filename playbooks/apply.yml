---
# ansible-playbook netaccess.rbac.apply -e @policy.yml --check --diff
- name: Apply an access policy
  hosts: localhost
  connection: local
  gather_facts: false
  vars:
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
    ansible_pipelining: true
  environment:
    NETACCESS_RBAC_CWD: "{{ '.' | realpath }}"
  roles:
    - netaccess.rbac.access

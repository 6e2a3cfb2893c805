---
# ansible-playbook netaccess.rbac.switches -i inventory.yml -e @switches.yml --check --diff
# It runs on the group "switches", or on -e switches_hosts=PATTERN. See docs/switches.md.
- name: Check that there are switches
  hosts: localhost
  gather_facts: false
  tasks:
    - name: Find the switches in the inventory
      ansible.builtin.assert:
        that: query('ansible.builtin.inventory_hostnames', switches_hosts | default('switches')) | length > 0
        fail_msg: The inventory has no group switches with hosts; add it, or name yours with -e switches_hosts=PATTERN.
        quiet: true

- name: Set up role-based access on switches
  hosts: "{{ switches_hosts | default('switches') }}"
  become: true
  gather_facts: false
  roles:
    - netaccess.rbac.openswitch_rbac

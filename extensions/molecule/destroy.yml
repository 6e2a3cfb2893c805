---
- name: Destroy the scenario's hosts
  hosts: localhost
  connection: local
  gather_facts: false
  tasks:
    - name: Stop each disposable host
      ansible.builtin.command:
        argv:
          - "{{ ansible_playbook_python }}"
          - -m
          - tests.hosts.disposable
          - stop
          - "{{ molecule_ephemeral_directory }}/hosts/{{ item }}"
        chdir: "{{ playbook_dir }}/../.."
        removes: "{{ molecule_ephemeral_directory }}/hosts/{{ item }}"
      loop: "{{ molecule_yml.platforms | map(attribute='name') }}"

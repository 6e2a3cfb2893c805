---
- name: Prepare
  hosts: all
  gather_facts: false
  tasks:
    - name: Install instances.yaml, and a copy to compare it with
      ansible.builtin.copy:
        src: instances.yaml
        dest: /root/{{ item }}/
        owner: daemon
        mode: "0600"
      loop: [config, before]

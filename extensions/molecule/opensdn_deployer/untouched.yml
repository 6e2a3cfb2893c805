---
- name: Verify that check mode changed nothing
  hosts: all
  gather_facts: false
  tasks:
    - name: Compare with the copy from before
      ansible.builtin.shell: diff -rq /root/before /root/config && test -s /root/config/instances.yaml
      changed_when: false

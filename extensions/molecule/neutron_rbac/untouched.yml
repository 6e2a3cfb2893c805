---
- name: Verify that check mode changed nothing
  hosts: all
  gather_facts: false
  tasks:
    - name: Compare with the copy from before
      ansible.builtin.shell: diff -rq /root/neutron /etc/neutron && test ! -s /var/log/restarts
      changed_when: false

---
- name: Verify
  hosts: all
  gather_facts: false
  vars:
    given: "{{ lookup('ansible.builtin.env', 'SCENARIO') | from_json }}"
  tasks:
    - name: Share a network as a member
      ansible.builtin.import_tasks: tasks/share.yml

    - name: See that the filter got the token and that the member was refused
      ansible.builtin.assert:
        that:
          - created.x_user_token_seen == 'yes'
          - shared.status == 403

    - name: Look at the files
      ansible.builtin.shell: |
        set -ex
        cd /etc/neutron
        test "$(stat -c '%U:%G %a' site-paste.ini)" = 'daemon:adm 640'
        test "$(ls -A policy.d)" = zz-netaccess-rbac.yaml
        cmp policy.yaml /root/neutron/policy.yaml
        test "$(cat /var/log/restarts)" = neutron
      changed_when: false

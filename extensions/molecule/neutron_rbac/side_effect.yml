---
- name: Go back, then try again without the plugin
  hosts: all
  gather_facts: false
  vars:
    given: "{{ lookup('ansible.builtin.env', 'SCENARIO') | from_json }}"
  tasks:
    - name: Go back
      ansible.builtin.import_role:
        name: netaccess.rbac.neutron_rbac
      vars:
        contrail_configuration: {AAA_MODE: cloud-admin}
        neutron_rbac_admin_only_sharing: false

    - name: Share a network as a member
      ansible.builtin.import_tasks: tasks/share.yml

    - name: Uninstall the plugin
      ansible.builtin.file:
        path: /opt/plugin
        state: absent

    - name: Ask for the filter
      block:
        - name: Run the role
          ansible.builtin.import_role:
            name: netaccess.rbac.neutron_rbac
      rescue:
        - name: Keep the failure
          ansible.builtin.set_fact:
            failure: "{{ ansible_failed_result.msg }}"

    - name: See that every file is as it first was
      ansible.builtin.shell: rmdir /etc/neutron/policy.d && diff -rq /root/neutron /etc/neutron
      changed_when: true

    - name: See that the member could share, and that the filter was refused
      ansible.builtin.assert:
        that:
          - created.x_user_token_seen is undefined
          - shared.status == 201
          - "'No module named' in failure | default('')"

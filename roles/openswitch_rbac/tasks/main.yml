---
- name: Install the RBAC API
  when: openswitch_rbac_install_api | bool
  block:
    - name: Check the accounts before anything is installed
      netaccess.rbac._openswitch_rbac: &setup
        users: "{{ openswitch_rbac_users }}"
        exclusive: "{{ openswitch_rbac_exclusive }}"
        lock_root: "{{ openswitch_rbac_lock_root }}"
        force: "{{ openswitch_rbac_force }}"
      check_mode: true
      diff: false
      changed_when: false

    - name: Install rbac.py, rbac_role and librbac
      ansible.builtin.include_tasks: api.yml

# Last, because Ansible may be connected with the password that this locks.
- name: Set up groups, accounts, sudo and root's password
  netaccess.rbac._openswitch_rbac: *setup
  register: openswitch_rbac_result

---
# What every scenario starts from. tests/hosts/conftest.py tells how to add one.
prerun: false
driver:
  name: default
ansible:
  cfg:
    defaults:
      interpreter_python: /usr/bin/python3
    ssh_connection:
      pipelining: true
      ssh_args: -F /dev/null -o ControlMaster=auto -o ControlPersist=60s
  playbooks:
    create: ../create.yml
    destroy: ../destroy.yml
provisioner:
  name: ansible
  inventory:
    group_vars:
      all:
        checkout: "{{ lookup('ansible.builtin.env', 'MOLECULE_PROJECT_DIRECTORY') | realpath }}"
scenario:
  test_sequence:
    - create
    - prepare
    - converge
    - idempotence
    - side_effect
    - verify
    - destroy

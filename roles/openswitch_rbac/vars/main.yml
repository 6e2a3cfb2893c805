---
__openswitch_rbac_state: /var/lib/openswitch_rbac
__openswitch_rbac_python: "{{ ansible_facts.python.executable }}"
__openswitch_rbac_input: "{{ __openswitch_rbac_state }}/{{ 'supplied.so' if openswitch_rbac_library else 'rbac.c' }}"
__openswitch_rbac_librbac: "{{ lookup('ansible.builtin.file', role_path ~ '/files/librbac.sh') }}"
__openswitch_rbac_found: "{{ __openswitch_rbac_survey.stdout | from_yaml }}"

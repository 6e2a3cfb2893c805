---
# Needs a Keystone, which tests/hosts/test_enable_rbac.py starts and describes in the variable SCENARIO.
platforms:
  - name: network
scenario:
  test_sequence:
    - create
    - prepare
    - check
    - verify untouched.yml
    - converge
    - idempotence
    - verify
    - side_effect
    - destroy

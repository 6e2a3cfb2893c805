---
platforms:
  - name: deployer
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

---
platforms:
  - name: switch
scenario:
  test_sequence:
    - create
    - prepare
    - converge
    - idempotence
    - verify
    - side_effect
    - destroy

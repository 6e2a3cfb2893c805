---
# Described in meta/argument_specs.yml: ansible-doc -t role netaccess.rbac.openswitch_rbac
openswitch_rbac_users: []
openswitch_rbac_exclusive: false
openswitch_rbac_lock_root: true
openswitch_rbac_force: false
openswitch_rbac_install_api: false
openswitch_rbac_library: ""

---
# meta/argument_specs.yml describes these, and the variables that have no default.
# Only a mode that is known not to be rbac turns the filter off: without it, no rule applies to Neutron's users.
neutron_rbac_user_token: >-
  {{ opensdn_aaa_mode | default(contrail_configuration.AAA_MODE) | default('rbac')
     not in ['cloud-admin', 'admin-only', 'no-auth', 'no_auth'] }}
neutron_rbac_restart: true
neutron_rbac_timeout: 120

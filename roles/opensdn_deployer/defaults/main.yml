---
# meta/argument_specs.yml describes these.
opensdn_deployer_aaa_mode: "{{ opensdn_aaa_mode | default(contrail_configuration.AAA_MODE) | default('rbac') }}"
opensdn_deployer_cloud_admin_role: >-
  {{ opensdn_aaa_cloud_admin_role | default(contrail_configuration.CLOUD_ADMIN_ROLE) | default('', true) }}
opensdn_deployer_global_read_only_role: >-
  {{ opensdn_aaa_global_read_only_role
     | default(contrail_configuration.GLOBAL_READ_ONLY_ROLE | default(omit, true)) }}

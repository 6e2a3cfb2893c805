---
ancestor: null
releases:
  1.0.0:
    changes:
      release_summary: 'The first release: access rules, object permissions and shares for OpenSDN and Neutron from
        one policy file, with a preview, an audit and an export; roles that turn RBAC on; and OpenSwitch accounts.'
    modules:
      - description: Audit the access rules and shares of OpenSDN and Neutron
        name: access_audit
        namespace: ''
      - description: Ask a live OpenSDN who can do what, and why
        name: access_check
        namespace: ''
      - description: Export the access control of a live cloud as a policy file
        name: access_export
        namespace: ''
      - description: Apply a whole access policy to OpenSDN and Neutron
        name: access_policy
        namespace: ''
      - description: Manage single rules in the API access lists of OpenSDN
        name: access_rule
        namespace: ''
      - description: Manage whole API access lists of OpenSDN
        name: api_access_list
        namespace: ''
      - description: Read the API access lists of OpenSDN
        name: api_access_list_info
        namespace: ''
      - description: Manage the owner, access and shares of OpenSDN objects
        name: object_perms
        namespace: ''
      - description: Read the owner, access and shares of OpenSDN objects
        name: object_perms_info
        namespace: ''
      - description: Share Neutron networks, QoS policies and more between projects
        name: rbac_policy
        namespace: ''
      - description: Read the RBAC policies of Neutron
        name: rbac_policy_info
        namespace: ''
      - description: Manage accounts and their roles on an OpenSwitch switch
        name: switch_user_role
        namespace: ''
      - description: Report the roles of the accounts on an OpenSwitch switch
        name: switch_user_role_info
        namespace: ''
    objects:
      playbook:
        - description: Apply an access policy
          name: apply
          namespace: null
        - description: Audit access control
          name: audit
          namespace: null
        - description: Turn RBAC on across a deployment
          name: enable_rbac
          namespace: null
        - description: Export access control as a policy file
          name: export
          namespace: null
        - description: Set up role-based access on OpenSwitch
          name: switches
          namespace: null
      role:
        - description: Apply an access policy to OpenSDN and Neutron
          name: access
          namespace: null
        - description: Make Neutron pass each user's token to OpenSDN, and keep sharing to admins
          name: neutron_rbac
          namespace: null
        - description: Set the AAA mode, roles and credentials of an OpenSDN controller
          name: opensdn_aaa
          namespace: null
        - description: Record the AAA settings in the OpenSDN deployer's instances.yaml
          name: opensdn_deployer
          namespace: null
        - description: Set up role-based access on an OpenSwitch switch
          name: openswitch_rbac
          namespace: null
    plugins:
      filter:
        - description: Would these access rules let OpenSDN accept a request?
          name: api_decision
          namespace: null
        - description: Would this perms2 let a project at an OpenSDN object?
          name: object_decision
          namespace: null
    release_date: '2026-12-20'

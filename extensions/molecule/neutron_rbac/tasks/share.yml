---
- name: Create a network as a member
  ansible.builtin.uri:
    url: http://127.0.0.1:{{ given.port }}/v2.0/networks
    method: POST
    headers: &member
      X-Auth-Token: "{{ given.tokens.member }}"
    body_format: json
    body: {network: {name: mine}}
    status_code: 201
  register: created

- name: Try to share it
  ansible.builtin.uri:
    url: http://127.0.0.1:{{ given.port }}/v2.0/rbac-policies
    method: POST
    headers: *member
    body_format: json
    body:
      rbac_policy:
        object_type: network
        object_id: "{{ created.json.network.id }}"
        action: access_as_shared
        target_tenant: 0123456789abcdef0123456789abcdef
    status_code: [201, 403]
  register: shared

---
key_file: "{{ molecule_ephemeral_directory }}/hosts/{{ inventory_hostname }}/key"
key: "{{ lookup('ansible.builtin.file', key_file ~ '.pub') }}"
# Add USER@127.0.0.1 and a command to log in as someone else.
login: >-
  ssh -F /dev/null -i {{ key_file }} -p {{ hostvars[inventory_hostname].ansible_port }} -o IdentitiesOnly=yes -o BatchMode=yes -o LogLevel=ERROR
  -o UserKnownHostsFile={{ key_file | dirname }}/known_hosts
openswitch_rbac_install_api: true
openswitch_rbac_users:
  - {name: admin, ssh_keys: ["{{ key }}"]}
  - {name: netop, ssh_keys: ["{{ key }}"]}

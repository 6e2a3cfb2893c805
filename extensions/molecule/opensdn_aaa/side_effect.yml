---
- name: Roll a bad start back, then go back to no-auth
  hosts: all
  gather_facts: false
  vars:
    given: "{{ lookup('ansible.builtin.env', 'SCENARIO') | from_json }}"
  tasks:
    - name: Copy the files that work
      ansible.builtin.command: cp -rL /etc/contrail /root/working
      changed_when: true

    - name: Start the server with a password that Keystone refuses
      block:
        - name: Run the role
          ansible.builtin.import_role:
            name: netaccess.rbac.opensdn_aaa
          vars:
            opensdn_aaa_credentials: {username: admin, password: mistyped}
            opensdn_aaa_timeout: 5
      rescue:
        - name: Keep the failure
          ansible.builtin.set_fact:
            failure: "{{ ansible_failed_result.msg }}"

    # On a slow machine the server is not back within the short timeout, and the role then keeps its journal.
    - name: See that the role failed and put the old files back
      ansible.builtin.command: diff -rq --exclude=*.pending /root/working /etc/contrail
      register: compared
      changed_when: false
      failed_when: compared.rc != 0 or 'old files are back' not in failure | default('') | lower

    - name: See that the server checks tokens again
      ansible.builtin.uri:
        url: http://127.0.0.1:{{ given.port }}/domains
        headers:
          X-Auth-Token: "{{ given.tokens.auditor }}"
      register: answer
      until: answer.status == 200
      retries: 60
      delay: 1

    - name: Go back
      ansible.builtin.import_role:
        name: netaccess.rbac.opensdn_aaa
      vars:
        opensdn_aaa_mode: no_auth

    - name: See that no token is needed
      ansible.builtin.uri:
        url: http://127.0.0.1:{{ given.port }}/domains

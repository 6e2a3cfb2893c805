---
- name: Create the scenario's hosts
  hosts: localhost
  connection: local
  gather_facts: false
  tasks:
    - name: Start a disposable host for each platform
      ansible.builtin.command:
        argv:
          - "{{ ansible_playbook_python }}"
          - -m
          - tests.hosts.disposable
          - start
          - "{{ molecule_ephemeral_directory }}/hosts/{{ item }}"
        chdir: "{{ playbook_dir }}/../.."
      loop: "{{ molecule_yml.platforms | map(attribute='name') }}"
      register: started
      changed_when: true

    - name: Tell molecule how to reach them
      ansible.builtin.copy:
        dest: "{{ molecule_instance_config }}"
        content: |
          {% for result in started.results %}
          - {{ result.stdout | from_json | combine({'instance': result.item}) | to_json }}
          {% endfor %}
        mode: "0600"

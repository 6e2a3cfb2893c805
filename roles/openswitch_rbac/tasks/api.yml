---
- name: Find the host's Python
  ansible.builtin.setup:
    gather_subset: ["!all", "!min", python]
  when: ansible_facts.python is not defined

- name: Ask where rbac.py goes and whose librbac the host has
  ansible.builtin.command:
    argv: [/bin/sh, -s, survey, "{{ __openswitch_rbac_input }}", "{{ __openswitch_rbac_python }}"]
    stdin: "{{ __openswitch_rbac_librbac }}"
  register: __openswitch_rbac_survey
  check_mode: false
  changed_when: false

- name: Install librbac, unless the host came with one
  when: __openswitch_rbac_found.library != 'shipped'
  block:
    - name: Make the folders that the host lacks
      ansible.builtin.file:
        path: "{{ item }}"
        state: directory
        mode: "0755"
      loop: "{{ __openswitch_rbac_found.missing }}"

    - name: Copy librbac or its source, and rbac.h
      ansible.builtin.copy:
        src: "{{ item.src }}"
        dest: "{{ item.dest }}"
        owner: root
        group: root
        mode: "0644"
      loop:
        - {src: "{{ openswitch_rbac_library or 'rbac.c' }}", dest: "{{ __openswitch_rbac_input }}"}
        - {src: rbac.h, dest: /usr/include/rbac.h}
      loop_control:
        label: "{{ item.dest }}"
      diff: false
      register: __openswitch_rbac_copied

    - name: Build or check librbac, and put it in place
      ansible.builtin.command:
        argv: [/bin/sh, -s, install, "{{ __openswitch_rbac_input }}", "{{ __openswitch_rbac_python }}"]
        stdin: "{{ __openswitch_rbac_librbac }}"
        removes: /usr/lib # Always there. With it, check mode reports a change and not a skip.
      when: __openswitch_rbac_copied is changed or __openswitch_rbac_found.library != 'current'
      changed_when: true

- name: Install rbac.py
  ansible.builtin.copy:
    src: rbac.py
    dest: "{{ __openswitch_rbac_found.modules }}/"
    owner: root
    group: root
    mode: "0644"
    backup: true
  diff: false

- name: Install the rbac_role command
  ansible.builtin.copy:
    content: |
      #!{{ __openswitch_rbac_python }}
      import rbac

      rbac.main()
    dest: /usr/bin/rbac_role
    owner: root
    group: root
    mode: "0755"
  diff: false

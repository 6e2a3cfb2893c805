---
- name: Make the host look like a switch from before RBAC
  hosts: all
  gather_facts: false
  tasks:
    - name: Empty root's password, and give sudo to the OVSDB groups
      ansible.builtin.shell: |
        set -e
        usermod -p '' root
        echo '%ovsdb-client ALL=(ALL) NOPASSWD: ALL' >>/etc/sudoers
        printf 'User_Alias OPS = %%ovsdb_users, %%#1020\nOPS ALL=(ALL) NOPASSWD: ALL\n' >/etc/sudoers.d/useradd
      changed_when: true

    # As on a switch, the sockets belong to GID 1020. The routing daemon gets a network of its own, with nothing in it.
    - name: Start ovsdb-server, and a daemon for vtysh to talk to
      ansible.builtin.shell: |
        set -e
        install -d /run/openvswitch
        install -d -o frr -g frr /run/frr
        ovsdb-tool create /run/openvswitch/conf.db /usr/share/openvswitch/vswitch.ovsschema
        ovsdb-server --detach --remote=punix:/run/openvswitch/db.sock /run/openvswitch/conf.db
        unshare --net /usr/lib/frr/staticd --daemon --vty_port 0 >/dev/null 2>&1
        timeout 60 sh -c 'until test -S /run/frr/staticd.vty; do sleep 0.1; done'
        vtysh -c 'show version'
        chgrp 1020 /run/openvswitch/db.sock /run/frr/staticd.vty
        chmod 770 /run/openvswitch/db.sock /run/frr/staticd.vty
        chmod a+rX /etc/frr /etc/frr/vtysh.conf
      changed_when: true

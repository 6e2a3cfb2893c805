---
galaxy_info:
  author: The netaccess.rbac maintainers
  description: Apply, export or audit the access policy of OpenSDN and Neutron
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
  platforms:
    - name: GenericLinux
      versions: [all]
dependencies: []

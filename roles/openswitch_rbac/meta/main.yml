---
galaxy_info:
  author: The netaccess.rbac maintainers
  description: Role-based access to an OpenSwitch switch
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
  platforms:
    - name: GenericLinux
      versions: [all]
dependencies: []

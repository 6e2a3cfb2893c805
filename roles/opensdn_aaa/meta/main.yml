---
galaxy_info:
  author: The netaccess.rbac maintainers
  description: Sets the AAA mode, roles and credentials of an OpenSDN controller
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []

---
galaxy_info:
  author: The netaccess.rbac maintainers
  description: Makes Neutron pass each user's token to OpenSDN, and can keep sharing to admins
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []

---
galaxy_info:
  author: The netaccess.rbac maintainers
  description: Records the AAA settings in the OpenSDN deployer's instances.yaml
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
dependencies: []

# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The work of the opensdn_deployer role."""

from __future__ import annotations

from typing import Any

from ansible_collections.netaccess.rbac.plugins.plugin_utils._host import Host, HostAction
from ansible_collections.netaccess.rbac.plugins.plugin_utils._plans import deployer
from ansible_collections.netaccess.rbac.plugins.plugin_utils._rollout.apply import apply
from ansible_collections.netaccess.rbac.plugins.plugin_utils._rollout.files import Files


class ActionModule(HostAction):
    argument_spec = deployer.OPTIONS
    host_paths = ("instances_file",)

    def perform(self, host: Host, params: dict[str, Any]) -> dict[str, Any]:
        files = Files.on(host)
        return apply(host, files, deployer.plan(deployer.Request.parse(params), files))

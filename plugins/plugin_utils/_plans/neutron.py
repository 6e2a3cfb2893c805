# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The plan of the neutron_rbac role."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ansible_collections.netaccess.rbac.plugins.module_utils._core.errors import RbacError
from ansible_collections.netaccess.rbac.plugins.plugin_utils._formats.ini import OsloIni
from ansible_collections.netaccess.rbac.plugins.plugin_utils._host import Completed
from ansible_collections.netaccess.rbac.plugins.plugin_utils._plans import neutron_paste, neutron_policy
from ansible_collections.netaccess.rbac.plugins.plugin_utils._plans.neutron_layout import (
    ETC,
    JOURNAL,
    READERS,
    ROLE,
    Layout,
    find_config_dir,
)
from ansible_collections.netaccess.rbac.plugins.plugin_utils._plans.settings import (
    CREDENTIALS_OPTION,
    MODERN_NAMES,
    PASSWORD,
    Credentials,
)
from ansible_collections.netaccess.rbac.plugins.plugin_utils._rollout.files import Files, absolute
from ansible_collections.netaccess.rbac.plugins.plugin_utils._rollout.plan import Command, Draft, Plan, Probe, Services
from ansible_collections.netaccess.rbac.plugins.plugin_utils._rollout.services import (
    RESTART_OPTIONS,
    Restart,
    is_true,
    local_url,
    parse_command,
    restart_command,
    service_paths,
)

OPTIONS: dict[str, Any] = {
    "user_token": {"type": "bool", "required": True},
    "admin_only_sharing": {"type": "bool"},
    "credentials": CREDENTIALS_OPTION,
    "config_dir": {"type": "str"},
    "python": {"type": "raw"},
    **RESTART_OPTIONS,
}

_SERVICES = ("neutron-server", "neutron-api")
_CONTAINER = "neutron_server"
_IMPORT = f"from {neutron_paste.MODULE} import {neutron_paste.FACTORY}"
_NO_NEUTRON = 3
# Runs $1 with the Python of Neutron's own programs, or else with whichever Python can.
_WITH_NEUTRONS_PYTHON = rf"""
cd /
for name in neutron-server neutron-api neutron-db-manage; do
    program=$(command -v "$name") || continue
    python=$(sed -n '1s/^#! *\(.*python.*\)/\1/p' "$program")
    [ -z "$python" ] || exec $python -Bc "$1"
done
python3 -Bc "$1" || python -Bc "$1" 2>/dev/null || exit {_NO_NEUTRON}
"""


@dataclass(frozen=True)
class Request:
    user_token: bool
    admin_only_sharing: bool | None
    credentials: Credentials | None
    config_dir: str | None
    python: Command | None
    restart: Restart | None

    @classmethod
    def parse(cls, params: Mapping[str, Any]) -> Request:
        return cls(
            params["user_token"],
            params["admin_only_sharing"],
            Credentials.parse(params["credentials"], ROLE),
            absolute(params["config_dir"], f"{ROLE}_config_dir") if params["config_dir"] else None,
            parse_command(params["python"], f"{ROLE}_python"),
            Restart.parse(params, ROLE),
        )


def plan(request: Request, files: Files, run: Callable[[Command], Completed]) -> Plan:
    """`run` runs a command on the host that changes nothing."""
    draft = Draft(files)
    config_dir = find_config_dir(files, request.config_dir, service_paths(*_SERVICES) if request.restart else [])
    layout = Layout(draft, config_dir)

    paste = neutron_paste.add_filter(layout) if request.user_token else neutron_paste.remove_filter(layout)
    adds_filter = request.user_token and paste and (paste.changes or layout.conf.changes)
    if request.admin_only_sharing:
        neutron_policy.restrict(layout)
    elif request.admin_only_sharing is not None:
        neutron_policy.release(layout)
    if request.credentials:
        _edit_credentials(layout, request.credentials)
    if adds_filter:
        _check_plugin(request, layout, run)

    return draft.plan(
        _services(request.restart, layout) if request.restart else None,
        config_dir=config_dir,
        paste_file=paste.path if paste else None,
    )


def _edit_credentials(layout: Layout, credentials: Credentials) -> None:
    """Nothing else in ContrailPlugin.ini is touched: old plugins pass the user's token only with its multi_tenancy."""
    draft = layout.draft
    paths = [layout.on_host(f"{ETC}/{name}ContrailPlugin.ini") for name in ("plugins/opencontrail/", "")]
    path = next(filter(draft.files.exists, filter(None, paths)), paths[0] or f"{layout.config_dir}/ContrailPlugin.ini")
    ini = draft.open(path, OsloIni, READERS)
    for section in [name for name in ("keystone_authtoken", "KEYSTONE") if ini.find(name)] or ["keystone_authtoken"]:
        hidden = bool(layout.option((section, "username"))) and ini.get((section, "username")) is None
        if hidden:
            draft.warnings.append(
                f"{layout.conf.path} has its own [{section}] username, which current plugins use in place of "
                f"the credentials in {path}"
            )
        for key, value in credentials.fields.items():
            modern = MODERN_NAMES.get(key)
            # The domains have one name in both styles, so here they would move neutron.conf's account.
            if modern or not hidden:
                ini.set((section, key), value, secret=key == PASSWORD)
            if modern and ini.get((section, modern)) is not None:
                ini.set((section, modern), value, secret=key == PASSWORD)


def _check_plugin(request: Request, layout: Layout, run: Callable[[Command], Completed]) -> None:
    if request.python:
        done = run((*request.python, "-Bc", _IMPORT))
    elif layout.is_kolla and not request.restart:
        return
    else:
        inside = ("docker", "exec", _CONTAINER) if layout.is_kolla else ()
        done = run((*inside, "sh", "-c", _WITH_NEUTRONS_PYTHON, "sh", _IMPORT))
        if done.rc == _NO_NEUTRON and not request.restart:
            layout.draft.warnings.append(
                f"Neutron will start from these files only where it has {neutron_paste.MODULE}"
            )
            return
    if done.rc:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise RbacError(
            f"Neutron could not start with the user_token filter, since {neutron_paste.MODULE} does not load "
            f"({cause}). Install the OpenSDN plugin, name Neutron's Python in {ROLE}_python, "
            f"or set {ROLE}_user_token: false. Nothing was changed."
        )


def _services(restart: Restart, layout: Layout) -> Services:
    if layout.is_kolla:
        # Kolla copies the files in at every start.
        found: Command | None = ("docker", "restart", _CONTAINER)
    else:
        found = next(filter(None, (restart_command(layout.draft.files, name) for name in _SERVICES)), None)
    host, port, tls = (layout.option(("DEFAULT", name)) for name in ("bind_host", "bind_port", "use_ssl"))
    return Services(
        f"{layout.config_dir}/{JOURNAL}",
        dict.fromkeys(READERS, restart.command or found),
        Probe(f"{restart.api_url or local_url(host, port or '9696', is_true(tls))}/", (200, 300, 401)),
        restart.timeout,
        f"there is no such service; set {ROLE}_restart_command, or {ROLE}_restart: false",
    )

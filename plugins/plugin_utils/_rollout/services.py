# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Finds how a packaged service is restarted, and where it listens."""

from __future__ import annotations

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ansible_collections.netaccess.rbac.plugins.module_utils._core.errors import RbacError
from ansible_collections.netaccess.rbac.plugins.plugin_utils._rollout.files import Files
from ansible_collections.netaccess.rbac.plugins.plugin_utils._rollout.plan import Command

_SYSTEMD_RUNS = "/run/systemd/system"
_UNITS = ("/etc/systemd/system/{}.service", "/lib/systemd/system/{}.service", "/usr/lib/systemd/system/{}.service")
_SCRIPTS = ("/etc/init.d/{}", "/etc/init/{}.conf")

RESTART_OPTIONS: dict[str, Any] = {
    "restart": {"type": "bool", "default": True},
    "restart_command": {"type": "raw"},
    "api_url": {"type": "str"},
    "timeout": {"type": "int", "default": 120},
}


@dataclass(frozen=True)
class Restart:
    """What the operator said about restarting. What is None is found out."""

    command: Command | None = None
    api_url: str | None = None
    timeout: int = 120

    @classmethod
    def parse(cls, params: Mapping[str, Any], role: str) -> Restart | None:
        url = params["api_url"] or None
        if url and not url.startswith(("http://", "https://")):
            raise RbacError(f"{role}_api_url must begin with http:// or https://")
        if params["timeout"] < 1:
            raise RbacError(f"{role}_timeout is {params['timeout']}; give 1 or more seconds")
        command = parse_command(params["restart_command"], f"{role}_restart_command")
        return cls(command, url and url.rstrip("/"), params["timeout"]) if params["restart"] else None


def parse_command(given: object, option: str) -> Command | None:
    """A command, written as a list of words or as one would type it."""
    if given is not None and not isinstance(given, (str, list)):
        raise RbacError(f"{option} must be a command line or a list of words")
    try:
        return tuple(shlex.split(given) if isinstance(given, str) else map(str, given or ())) or None
    except ValueError as error:
        raise RbacError(f"{option} is not a whole command line: {error}") from None


def service_paths(*names: str) -> list[str]:
    """What `restart_command` looks at, for fetching ahead."""
    return [_SYSTEMD_RUNS, *(pattern.format(name) for name in names for pattern in _UNITS + _SCRIPTS)]


def restart_command(files: Files, name: str, supervisor: str | None = None) -> Command | None:
    """None if the service is not installed. Where supervisord runs it, its supervisor's service is restarted."""

    def has(patterns: tuple[str, ...], service: str) -> bool:
        return any(files.exists(pattern.format(service)) for pattern in patterns)

    if has(_UNITS, name) and files.exists(_SYSTEMD_RUNS):
        return "systemctl", "restart", name
    for service in filter(None, (supervisor, name)):
        if has(_SCRIPTS, service):
            return "service", service, "restart"
        if has(_UNITS, service):
            return "systemctl", "restart", service
    return None


def is_true(value: str | None) -> bool:
    return (value or "").lower() in ("true", "yes", "on", "1", "enabled")


def local_url(address: str | None, port: str, tls: bool) -> str:
    """Where the host reaches a service that listens there."""
    host = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(address or "", address or "")
    return f"{'https' if tls else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"

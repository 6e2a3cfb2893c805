"""Runs ansible-playbook against a disposable host."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path
from typing import Any

import yaml

from devtools import envs
from tests.hosts.disposable import Host


def command(host: Host, playbook: str | Path | list[Any], *arguments: str, **variables: Any) -> list[str]:
    """The command line for a playbook, given by name, by path or as a list of plays. The host's name is `host`."""
    inventory = host.folder / "inventory.json"
    inventory.write_text(json.dumps({"all": {"hosts": {"host": {**host.variables(), **variables}}}}))
    if isinstance(playbook, list):
        (host.folder / "playbook.yml").write_text(yaml.safe_dump(playbook, sort_keys=False))
        playbook = host.folder / "playbook.yml"
    return ["ansible-playbook", "-i", str(inventory), str(playbook), *arguments]


def play(
    host: Host, playbook: str | Path | list[Any], *arguments: str, venv: str = "tools", **variables: Any
) -> subprocess.CompletedProcess[str]:
    """Run it with the named venv's ansible-core. `variables` join the host's; `stdout` holds both streams."""
    return subprocess.run(
        command(host, playbook, *arguments, **variables),
        cwd=host.folder,
        env={**envs.environ(venv), "NO_COLOR": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )

"""A converged run over many switch accounts, beside a loop of ansible.builtin.user. Needs root."""

from __future__ import annotations

import re
from typing import Any

from devtools import envs
from tests.benchmarks.running import timed
from tests.hosts import disposable, playbooks
from tests.hosts.switch_support import HASH, plays, user_role


def measure(accounts: int = 200) -> dict[str, float]:
    """Wall seconds of whole ansible-playbook runs on one host, and the peak memory of each one's largest process."""
    names = [f"user{number}" for number in range(accounts)]
    ours = plays(user_role(role="ops_netop", aggregate=[{"name": name, "password": HASH} for name in names]))
    same = {"group": "ops_netop", "groups": ["ovsdb-client"], "shell": "/usr/bin/vtysh", "password": HASH}
    peer = plays({"ansible.builtin.user": {"name": "{{ item }}", **same}, "loop": names})
    with disposable.running() as host:
        # This also opens the ssh connection, which every later run shares.
        first_seconds, _ = _run(host, ours, changes=1)
        ours_seconds, ours_mb = _run(host, ours, changes=0)
        peer_seconds, peer_mb = _run(host, peer, changes=0)
    return {
        "accounts": accounts,
        "ours": ours_seconds,
        "peer": peer_seconds,
        "ours_peak_mb": ours_mb,
        "peer_peak_mb": peer_mb,
        "ours_first_run": first_seconds,
    }


def _run(host: disposable.Host, playbook: list[Any], changes: int) -> tuple[float, float]:
    run = timed(playbooks.command(host, playbook), envs.environ(), host.folder / "output")
    if not re.search(rf"ok=1 +changed={changes} ", run.output):
        raise RuntimeError(f"expected {changes} changed task(s):\n{run.output[-2000:]}")
    return run.seconds, run.peak_mb

import os
import pwd
import select
import subprocess
import sys
from pathlib import Path

import pytest

from devtools import envs
from tests.hosts import disposable


def test_two_hosts_run_at_once_and_share_no_account(host):
    with disposable.running() as other:
        host.run("useradd only-on-one")
        assert host.ssh("root", "id only-on-one").returncode == 0
        assert "no such user" in other.ssh("root", "id only-on-one").stderr
    with pytest.raises(KeyError):
        pwd.getpwnam("only-on-one")


def test_any_user_inside_can_run_the_venv_and_nobody_can_write_to_the_checkout(host):
    host.run(f"runuser -u nobody -- {envs.venv('tools')}/bin/python -c 'import yaml'")
    assert "Read-only" in host.run(f"touch {envs.ROOT}/dev", check=False).stderr


def test_a_failure_leaves_nothing_running_or_mounted():
    with pytest.raises(disposable.HostError), disposable.running() as host:
        host.run("false")
    assert not Path(f"/proc/{host.pid}").exists()
    assert str(host.folder) not in Path("/proc/mounts").read_text()
    assert not host.folder.exists()


def test_a_host_ends_when_its_owner_is_killed(tmp_path):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as owner:
        init = os.pidfd_open(disposable.start(tmp_path / "host", owner=owner.pid).pid)
        owner.kill()
    assert select.select([init], [], [], 60)[0] == [init]
    os.close(init)

"""What the switch tests and the switch benchmark share."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from devtools import envs
from tests.hosts.playbooks import play

FILES = envs.ROOT / "roles" / "openswitch_rbac" / "files"
HASH = "$6$pepper$" + "Secret" * 14 + "xx"
GROUPS = "groupadd -g 1020 ovsdb-client; groupadd ops_admin; groupadd ops_netop"


def user_role(**options):
    return {"netaccess.rbac.switch_user_role": options}


def info(**options):
    return {"netaccess.rbac.switch_user_role_info": options}


def shell(script):
    return {"ansible.builtin.shell": script}


def plays(*tasks):
    return [{"hosts": "all", "gather_facts": False, "become": True, "tasks": list(tasks)}]


def results(host, tasks, *arguments, **variables):
    """Run named tasks in one playbook, failed or not, and return each one's result by name."""
    path = host.folder / "results.json"
    save = {
        "ansible.builtin.copy": {
            "dest": str(path),
            "content": "{{ {" + ", ".join(f"'{name}': result_{name}" for name in tasks) + "} | to_json }}",
        },
        "delegate_to": "localhost",
        "become": False,
        "check_mode": False,
        "diff": False,
        "no_log": True,
    }
    steps = [
        {"name": name, **task, "register": f"result_{name}", "ignore_errors": True} for name, task in tasks.items()
    ]
    output = succeeds(play(host, plays(*steps, save), *arguments, **variables))
    return {**json.loads(path.read_text()), "output": output}


def succeeds(done):
    assert done.returncode == 0, done.stdout
    # ansible-core 2.16 says this of its own task that checks a role's arguments.
    assert re.findall(r"\[DEPRECATION WARNING\]: (?!Using a mapping for `action`).*", done.stdout) == []
    return done.stdout


def changes(done):
    return int(re.search(r"\nhost +: ok=\d+ +changed=(\d+)", succeeds(done))[1])


def snapshot(host):
    """Everything that the switch modules might write."""
    paths = (
        "/etc/passwd /etc/shadow /etc/group /etc/sudoers* /home /usr/lib/librbac* /usr/bin/rbac_role /var/lib/opensw*"
    )
    return host.run(f"find {paths} -printf '%p %U %G %m\\n' -type f -exec cksum {{}} + | sort").stdout


def public_key(host):
    return (host.folder / "key.pub").read_text().strip()


def python27():
    """The prefix of a Python 2.7, or a skip."""
    candidates = [shutil.which("python2.7")]
    pyenv = shutil.which("pyenv")
    root = subprocess.run([pyenv, "root"], capture_output=True, text=True).stdout.strip() if pyenv else None
    if root := root or os.environ.get("PYENV_ROOT"):
        candidates += Path(root).glob("versions/2.7*/bin/python2.7")
    for python in filter(None, candidates):
        # A pyenv shim is on the PATH even when it has nothing to run.
        done = subprocess.run([python, "-c", "import sys; print(sys.prefix)"], capture_output=True, text=True)
        if done.returncode == 0:
            return Path(done.stdout.strip()).resolve()
    return pytest.skip("no Python 2.7 on the PATH or under `pyenv root`")

"""./dev demo: the collection's main job, from preview to proof."""

from __future__ import annotations

import re
import subprocess
import sys

from tests.sandbox import Sandbox
from tests.sandbox.client import Client, Reply
from tests.sandbox.example import furnish, open_web_to_members

from .envs import ROOT, WORK, DevError, environ

APPLY = ["ansible-playbook", "netaccess.rbac.apply", "-e", "@examples/policy.yml"]
REPORT = WORK / "demo" / "report.html"
_NOISE = re.compile(r"(PLAY|TASK) .*|\S*(ok|changed|skipping): \[localhost\]\S*")
_HOME = ["default-domain", "web"]


def run() -> int:
    tools = environ() | {"ANSIBLE_FORCE_COLOR": str(sys.stdout.isatty()), "ANSIBLE_DISPLAY_OK_HOSTS": "false"}
    _heading("1. A sandbox on loopback: real Keystone, real Neutron, and a stand-in for the OpenSDN config API")
    with Sandbox.start(WORK / "demo") as sandbox:
        admin = Client(sandbox)
        users = furnish(admin)
        open_web_to_members(admin)
        env = tools | sandbox.environ()
        print('It has the projects web and db. In web, someone once added the rule "* member:CRUD".')

        _heading("2. Preview examples/policy.yml. Nothing is written")
        _play([*APPLY, "--check", "--diff"], env, changed=1)

        _heading("3. Apply it")
        _play(APPLY, env, changed=1)

        _heading("4. Try it with real users' tokens")
        _try_tokens(users)

        _heading("5. Apply it again. Nothing is left to change")
        _play(APPLY, env, changed=0)

        _heading("6. Audit the result")
        REPORT.unlink(missing_ok=True)
        audit = ["ansible-playbook", "netaccess.rbac.audit", "-e", f"report={REPORT.relative_to(ROOT)}"]
        _play(audit, env | {"ANSIBLE_DISPLAY_OK_HOSTS": "true", "ANSIBLE_CALLBACK_RESULT_FORMAT": "yaml"}, changed=1)
    print(f"\nThe report, for a browser: {REPORT}")
    print("The sandbox is stopped. `./dev up` starts one to play in.")
    return 0


def _try_tokens(users: dict[str, Client]) -> None:
    developer = users["web-developer"]
    created = developer.create("virtual-network", [*_HOME, "frontend"])
    _show("a developer in web creates a network", created, 200)
    path = f"/virtual-network/{created.json()['virtual-network']['uuid']}"
    refs = [{"to": [*_HOME, "allow-all"], "attr": {"sequence": {"major": 0, "minor": 0}}}]
    _show(
        "and attaches a network policy to it",
        developer.opensdn("PUT", path, {"virtual-network": {"network_policy_refs": refs}}),
        403,
    )
    _show("a member of web, who lost access, lists them", users["web-member"].opensdn("GET", "/virtual-networks"), 403)
    (backbone,) = users["db-member"].neutron("GET", "/networks?name=backbone").json()["networks"]
    port = users["db-member"].neutron("POST", "/ports", {"port": {"network_id": backbone["id"]}})
    _show("a member of db plugs into backbone, in Neutron", port, 201)


def _show(what: str, reply: Reply, expected: int) -> None:
    print(f"  {what:<48} {reply.status} {'allowed' if reply.status < 300 else 'refused'}")
    if reply.status != expected:
        raise DevError(f"expected {expected}, but the server said: {reply.text}")


def _heading(text: str) -> None:
    print(f"\n\033[1m{text}\033[0m" if sys.stdout.isatty() else f"\n== {text}", flush=True)


def _play(command: list[str], env: dict[str, str], changed: int) -> None:
    print(f"$ {' '.join(command)}", flush=True)
    done = subprocess.run(
        command,
        cwd=ROOT,
        env=env,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    # Ansible's banners and blank lines would bury the story.
    print("\n".join(line for line in done.stdout.splitlines() if line.strip() and not _NOISE.fullmatch(line)))
    if done.returncode or f"changed={changed} " not in done.stdout:
        raise DevError(f"{command[1]} did not end as it should")

"""Starting, finding, using and stopping a sandbox."""

import contextlib
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from uuid import UUID

import pytest
import requests

from devtools import envs
from tests.sandbox import Request, Sandbox, SandboxError, configs, processes
from tests.standin import clients


def processes_in(folder):
    """The pids of whatever runs in the folder, found without the sandbox's own pid files."""
    found = []
    for cwd in Path("/proc").glob("[0-9]*/cwd"):
        with contextlib.suppress(OSError):
            if cwd.readlink().is_relative_to(folder.resolve()):
                found.append(int(cwd.parent.name))
    return found


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(scope="module")
def cloud(tmp_path_factory):
    with Sandbox.start(tmp_path_factory.mktemp("a folder, 100%")) as sandbox:
        yield sandbox
    assert processes_in(sandbox.state_dir) == []


@pytest.fixture
def restartable(cloud):
    yield cloud
    cloud.restart_opensdn()


def test_a_running_sandbox_is_found_and_not_started_twice(cloud):
    assert Sandbox.attach(cloud.state_dir).environ() == cloud.environ()
    with pytest.raises(SandboxError, match="already running"):
        Sandbox.start(cloud.state_dir)
    assert len(processes_in(cloud.state_dir)) == 3


def test_neutron_is_in_the_catalog_and_serves_twenty_clients_at_once(cloud):
    catalog = clients.admin(cloud).get(f"{cloud.keystone_url}/auth/catalog").json()["catalog"]
    urls = {each["interface"]: each["url"] for s in catalog if s["type"] == "network" for each in s["endpoints"]}
    assert urls == {"public": cloud.neutron_url, "internal": cloud.neutron_url}

    def create(_):
        return clients.admin(cloud).post(f"{cloud.neutron_url}/v2.0/networks", json={"network": {}}).status_code

    with ThreadPoolExecutor(20) as pool:
        assert set(pool.map(create, range(20))) == {201}


def test_a_request_is_on_record_once_it_is_answered(cloud):
    before = len(cloud.requests())
    clients.session().get(f"{cloud.opensdn_url}/projects?x=%20", headers={"User-Agent": "me"})
    assert cloud.requests()[before:] == [Request("opensdn", "GET", "/projects?x=%20", 401, "me")]


def test_seeded_projects_are_listed_in_pages_and_imported_by_twenty_clients_at_once(cloud):
    ids = cloud.seed_projects(f"seeded-{number}" for number in range(1000))
    names = list(ids)[::50]
    first_page = clients.admin(cloud).get(f"{cloud.keystone_url}/projects?limit=1000").json()
    second_page = clients.admin(cloud).get(first_page["links"]["next"]).json()
    assert {project["name"] for project in first_page["projects"] + second_page["projects"]} >= ids.keys()

    def imported(name):
        return clients.admin(cloud).get(f"{cloud.opensdn_url}/project/{UUID(ids[name])}").json()["project"]["name"]

    with ThreadPoolExecutor(20) as pool:
        assert list(pool.map(imported, names)) == names


def test_an_application_credential_gives_a_token_that_the_stand_in_takes(cloud):
    admin = clients.admin(cloud)
    (user,) = admin.get(f"{cloud.keystone_url}/users?name=admin").json()["users"]
    url = f"{cloud.keystone_url}/users/{user['id']}/application_credentials"
    made = admin.post(url, json={"application_credential": {"name": "ci"}}).json()["application_credential"]
    identity = {"methods": ["application_credential"], "application_credential": {k: made[k] for k in ("id", "secret")}}
    reply = clients.session().post(f"{cloud.keystone_url}/auth/tokens", json={"auth": {"identity": identity}})
    assert clients.session(reply.headers["X-Subject-Token"]).get(f"{cloud.opensdn_url}/projects").status_code == 200


def test_a_restart_keeps_the_data_and_without_auth_nothing_is_checked(restartable):
    url = restartable.opensdn_url
    made = clients.admin(restartable).post(f"{url}/tags", json={"tag": {"fq_name": ["kept"]}}).json()["tag"]
    restartable.restart_opensdn(auth=None)
    assert clients.session().get(f"{url}/aaa-mode").json() == {"aaa-mode": "rbac"}
    assert clients.session().get(made["href"]).json()["tag"]["name"] == "kept"


def test_the_cloud_admin_gate_cuts_its_refusal_short(restartable):
    restartable.restart_opensdn(aaa_mode="cloud-admin")
    outsider = clients.login(restartable, "admin", restartable.admin_auth()["password"], "unscoped")
    reply = outsider.get(f"{restartable.opensdn_url}/projects", stream=True, timeout=60)
    assert reply.status_code == 403
    with pytest.raises(requests.exceptions.ChunkedEncodingError, match="IncompleteRead"):
        reply.content  # noqa: B018


def test_an_extra_neutron_takes_the_overrides_and_the_sandboxs_tokens(cloud, tmp_path):
    (tmp_path / "policy.d").mkdir()
    (tmp_path / "policy.d" / "no.yaml").write_text('create_address_scope: "!"\n')
    (tmp_path / "extra.conf").write_text("[quotas]\nquota_rbac_policy = 3\n")
    (tmp_path / "double.py").write_text("from oslo_middleware import RequestId\nprint('the double is loaded')\n")
    stock = (envs.venv("sandbox") / "etc/neutron/api-paste.ini").read_text()
    (tmp_path / "paste.ini").write_text(stock.replace("oslo_middleware:RequestId", "double:RequestId"))
    admin = clients.admin(cloud)
    with cloud.start_neutron(
        api_paste=tmp_path / "paste.ini",
        config_files=[tmp_path / "extra.conf"],
        policy_dir=tmp_path / "policy.d",
        pythonpath=[tmp_path],
    ) as extra:
        scope = {"address_scope": {"name": "s", "ip_version": 4}}
        assert admin.post(f"{extra.url}/v2.0/address-scopes", json=scope).status_code == 403
        assert admin.get(f"{extra.url}/v2.0/quotas/any/default").json()["quota"]["rbac_policy"] == 3
        assert "the double is loaded" in (extra.folder / "log").read_text()
    assert processes_in(extra.folder) == []


def test_a_failed_start_shows_the_log_and_leaves_no_process(tmp_path, monkeypatch):
    monkeypatch.setitem(configs.OPENSDN_DEFAULTS, "multi_tenancy", "")
    with pytest.raises(SandboxError, match=r"(?s)opensdn exited.*Not a boolean"):
        Sandbox.start(tmp_path)
    assert processes_in(tmp_path) == []


def test_a_killed_starter_leaves_no_process(tmp_path):
    code = "import pathlib, sys, tests.sandbox as s; s.Sandbox.start(pathlib.Path(sys.argv[1]))"
    with subprocess.Popen([sys.executable, "-c", code, tmp_path], cwd=envs.ROOT) as starter:
        wait_until(lambda: len(processes_in(tmp_path)) == 3)
        starter.kill()
    wait_until(lambda: not processes_in(tmp_path))
    assert Sandbox.attach(tmp_path) is None


def test_attaching_to_a_stale_sandbox_ends_its_leftovers_and_spares_a_reused_pid(tmp_path):
    with processes.reserve_port() as reservation:
        site = configs.Site(tmp_path, "unused", 1, reservation.getsockname()[1], None)
        processes.start([configs.opensdn(site, {"auth": None})])
    site.folder("keystone").mkdir()
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as stranger:
        (site.folder("keystone") / "pid").write_text(f"{stranger.pid} an-earlier-boot/{os.getpid()}\n")
        assert Sandbox.attach(tmp_path) is None
        assert stranger.poll() is None
    assert processes_in(tmp_path) == []


def test_a_folder_that_openstack_would_misread_is_refused(tmp_path):
    with pytest.raises(SandboxError, match="misreads a path"):
        Sandbox.start(tmp_path / "$x")


def test_there_is_nothing_to_attach_to_in_a_missing_folder(tmp_path):
    assert Sandbox.attach(tmp_path / "missing") is None

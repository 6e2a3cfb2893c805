import pytest

from tests.unit.hostfiles.fakes import CREDENTIALS, FakeHost

CONFIG, ANALYTICS, WEBUI = (f"/etc/contrail/common_{name}.env" for name in ("config", "analytics", "webui"))
NODES = "CONFIG_NODES=192.0.2.1,192.0.2.2\n"


def controller(env=NODES):
    compose = {f"/etc/contrail/{name}/docker-compose.yaml": "" for name in ("config", "analytics", "webui")}
    return FakeHost({CONFIG: env, ANALYTICS: env, WEBUI: env, **compose})


def variables(host, path):
    return dict(line.split("=", 1) for line in host.files[path].decode().splitlines() if line != NODES.strip())


def test_the_env_files_are_edited_and_each_project_is_recreated():
    host = controller()
    result = host.opensdn(cloud_admin_role="Cloud", global_read_only_role="auditor", compose_command="docker compose")
    common = {"AAA_MODE": "rbac", "AUTH_MODE": "keystone"}
    assert result["deployment"] == "containers"
    assert variables(host, CONFIG) == {**common, "CLOUD_ADMIN_ROLE": "Cloud", "GLOBAL_READ_ONLY_ROLE": "auditor"}
    assert variables(host, ANALYTICS) == {**common, "ANALYTICS_API__DEFAULTS__cloud_admin_role": "Cloud"}
    assert host.commands == [
        f"docker compose -f /etc/contrail/{name}/docker-compose.yaml up -d" for name in ("config", "analytics", "webui")
    ]
    assert host.urls == ["http://192.0.2.2:8082/domains"]


def test_what_the_deployer_wrote_for_openstack_needs_no_change():
    assert not controller(NODES + "CLOUD_ORCHESTRATOR=openstack\nAAA_MODE=rbac\n").opensdn()["changed"]


def test_a_variable_that_would_beat_the_mode_is_removed():
    host = controller(NODES + "API__DEFAULTS__aaa_mode=no-auth\nAPI__DEFAULTS__auth=noauth\n")
    host.opensdn()
    assert variables(host, CONFIG) == {"AAA_MODE": "rbac", "AUTH_MODE": "keystone"}


def test_analytics_is_opened_on_request_and_closed_again():
    host = controller()
    for given, expected in (("no-auth", "no-auth"), (None, "rbac")):
        host.opensdn(analytics_mode=given)
        assert variables(host, ANALYTICS)["ANALYTICS_API__DEFAULTS__aaa_mode"] == expected
        assert variables(host, CONFIG)["SVC_MONITOR__SCHEDULER__aaa_mode"] == expected


def test_credentials_reach_every_env_file_and_no_diff():
    host = controller()
    result = host.opensdn(credentials={"username": "cloud", "password": "hunter#2"})
    assert {variables(host, path)["KEYSTONE_AUTH_ADMIN_PASSWORD"] for path in (CONFIG, ANALYTICS, WEBUI)} == {
        "hunter#2"
    }
    assert "hunter" not in str(result)


def test_a_password_that_the_images_would_garble_is_refused_unshown():
    assert "p%a" not in controller().refuses("opensdn", "paste it unescaped", credentials=CREDENTIALS)


def test_jujus_names_are_known():
    host = FakeHost({CONFIG: NODES + "SSL_ENABLE=True\n", "/etc/contrail/config_api/docker-compose.yaml": ""})
    host.opensdn()
    assert host.commands == ["docker-compose -f /etc/contrail/config_api/docker-compose.yaml up -d"]
    assert host.urls == ["https://192.0.2.2:8082/domains"]


@pytest.mark.parametrize(
    ("env", "message", "mend"),
    [
        ("CONFIG_NODES=192.0.2.1\n", "names no address of this host", {"api_url": "http://192.0.2.9:8082"}),
        (NODES, "no way to restart config", {}),
    ],
)
def test_what_cannot_be_found_out_is_asked_for(env, message, mend):
    host = FakeHost({CONFIG: env})
    host.refuses("opensdn", message)
    host.opensdn(restart_command=["recreate", "all"], **mend)
    assert host.commands == ["recreate all"]

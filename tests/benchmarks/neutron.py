"""Fifty shares by name, beside a loop of openstack.cloud.neutron_rbac_policy."""

from devtools import envs
from tests.benchmarks.running import side_by_side
from tests.sandbox.client import Client

SHARES = 50


def measure(bench):
    admin, sandbox = Client(bench.sandbox), bench.sandbox
    target = admin.make_project("tenant")
    admin.neutron("PUT", f"/quotas/{admin.project_id}", {"quota": {"rbac_policy": -1}}).json()
    # Fifty networks with one target each: the peer cannot give one network several targets.
    body = {"networks": [{"name": f"net{number}"} for number in range(SHARES)]}
    networks = admin.neutron("POST", "/networks", body).json()["networks"]
    items = [{"object": network["name"]} for network in networks]
    ours = {"netaccess.rbac.rbac_policy": {"object_type": "network", "targets": ["tenant"], "aggregate": items}}
    by_id = {"object_id": "{{ item }}", "project_id": admin.project_id, "target_project_id": target}
    peer = {
        "openstack.cloud.neutron_rbac_policy": {"object_type": "network", "action": "access_as_shared", **by_id},
        "loop": [network["id"] for network in networks],
    }

    def first_run(step, venv="newest"):
        for policy in admin.neutron("GET", "/rbac-policies").json()["rbac_policies"]:
            admin.neutron("DELETE", f"/rbac-policies/{policy['id']}").json()
        measured = bench.tasks(step, changed=1, venv=venv)
        assert len(admin.neutron("GET", "/rbac-policies").json()["rbac_policies"]) == SHARES
        return measured

    envs.venv("peer")
    first = side_by_side(ours=lambda: first_run(ours))["ours"]
    peer_first, peer_again = first_run(peer, "peer"), bench.tasks(peer, changed=0, venv="peer")
    needed = [
        f"{sandbox.keystone_url}/projects?name=tenant",
        f"{sandbox.neutron_url}/v2.0/networks?fields=id&fields=name",
        f"{sandbox.neutron_url}/v2.0/rbac-policies",
    ]
    again = side_by_side(ours=lambda: bench.tasks(ours, changed=0), floor=lambda: bench.floor(*needed))
    return first, peer_first, again["ours"], peer_again, again["floor"]

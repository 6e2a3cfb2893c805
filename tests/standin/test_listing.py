"""Ways of listing that the recordings lack. The expectations come from reading the real server's source."""

from urllib.parse import quote

import pytest

from tests.sandbox.opensdn.store import Store
from tests.standin import fakes

ALPHA, BETA = "0000000a-0000-4000-8000-00000000000a", "0000000b-0000-4000-8000-00000000000b"
NETWORKS = [f"0000020{n}-0000-4000-8000-000000000000" for n in range(5)]


def create(api, type_name, parent_type, *names, **fields):
    body = {type_name: {"fq_name": ["default-domain", *names], "parent_type": parent_type, **fields}}
    assert fakes.send(api, "admin", "POST", f"/{type_name}s", body).status == 200


@pytest.fixture(scope="module")
def api():
    """Alpha has five networks. The first has a pool, is shared with beta, and has a port of beta's."""
    api = fakes.start(Store(), aaa_mode="rbac")
    rule = {"rule_object": "*", "rule_field": "", "rule_perms": [{"role_name": "member", "role_crud": "R"}]}
    create(api, "api-access-list", "domain", "l", api_access_list_entries={"rbac_rule": [rule]})
    create(api, "project", "domain", "alpha", uuid=ALPHA)
    create(api, "project", "domain", "beta", uuid=BETA)
    for number, uuid in enumerate(NETWORKS):
        share = [] if number else [{"tenant": BETA, "tenant_access": 5}]
        create(api, "virtual-network", "project", "alpha", f"n{number}", uuid=uuid, perms2={"share": share})
    create(api, "floating-ip-pool", "virtual-network", "alpha", "n0", "pool")
    refs = [{"to": ["default-domain", "alpha", "n0"]}]
    create(api, "virtual-machine-interface", "project", "beta", "port", virtual_network_refs=refs)
    return api


def networks(api, who, query):
    return fakes.send(api, who, "GET", f"/virtual-networks?{query}").body


def test_fields_can_name_back_refs_and_children(api):
    fields = ["virtual_machine_interface_back_refs", "floating_ip_pools"]
    used, unused, *_ = networks(api, "admin", f"fields={','.join(fields)}")["virtual-networks"]
    assert [[link["to"][-1] for link in used[name]] for name in fields] == [["port"], ["pool"]]
    assert not unused.keys() & fields


def test_unreadable_back_refs_are_hidden_only_from_detailed_rows(api):
    field = "virtual_machine_interface_back_refs"
    flat = networks(api, "alice", f"fields={field}")["virtual-networks"][0]
    detailed = networks(api, "alice", f"fields={field}&detail=true")["virtual-networks"][0]["virtual-network"]
    assert (len(flat[field]), len(detailed[field])) == (1, 0)


def test_a_member_gets_no_parent_in_a_flat_row(api):
    row = networks(api, "alice", "fields=perms2&exclude_hrefs=true")["virtual-networks"][0]
    assert row.keys() == {"uuid", "fq_name", "perms2"}


@pytest.mark.parametrize(
    ("who", "query", "expected"),
    [
        ("admin", "", NETWORKS),
        ("admin", f"parent_id={BETA},{ALPHA}", NETWORKS),
        ("admin", f"obj_uuids={','.join(NETWORKS[1:])}", NETWORKS[1:]),
        ("bob", f"parent_id={BETA}&shared=true", NETWORKS[:1]),
    ],
)
@pytest.mark.parametrize("limit", [1, 2, 9])
def test_following_the_markers_finds_each_object_once(api, who, query, expected, limit):
    found, marker = [], ""
    while marker is not None:
        page = networks(api, who, f"{query}&page_limit={limit}&page_marker={quote(marker)}")
        found += [row["uuid"] for row in page["virtual-networks"]]
        marker = page["marker"]
    assert found == expected

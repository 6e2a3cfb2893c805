"""The exchanges recorded with a real Keystone, replayed in order against a sandbox."""

import json
import re
from uuid import UUID

import pytest

from tests.sandbox import Sandbox
from tests.standin import clients
from tests.standin.comparing import Translation
from tests.support.recordings import load

EXCHANGES = load("wire_keystone.json")
RECORDED_URL = "http://127.0.0.1:18090"
RECORDED_IDS = {
    "osdn-dom": "9645f6f4-49d1-4920-910a-52a8499ec67e",
    "osdn-p1": "bfba0d0b-394a-4bef-b0f3-1f0dffb50e69",
    "osdn-p2": "b9daefbc-19f9-4afe-a99f-e571e668409b",
    "osdn-p3": "d58ef712-dcae-4cba-af5b-bece5fc63636",
    "osdn-sub": "526d3e84-f450-47e8-b862-c1f0df44c6a0",
}


def populate(cloud):
    """Give Keystone what it held for the recording. Returns the ids by name, and a session for each caller."""
    admin = clients.admin(cloud)
    ids = {"osdn-dom": clients.create(cloud, admin, "domain", name="osdn-dom")}
    for name, domain in {"osdn-p1": "default", "osdn-p2": ids["osdn-dom"], "osdn-p3": "default"}.items():
        ids[name] = clients.create(cloud, admin, "project", name=name, domain_id=domain)
    ids["osdn-sub"] = clients.create(cloud, admin, "project", name="osdn-sub", parent_id=ids["osdn-p1"])
    clients.create(cloud, admin, "role", name="osdn-NetOps")
    user = clients.create(cloud, admin, "user", name="osdn-u", domain_id="default", password="pw")

    callers = {
        "admin": admin,
        "system admin": clients.admin(cloud, {"system": {"all": True}}),
        "anonymous": clients.session(),
        "bad-token": clients.session("bad"),
        "unscoped": clients.login(cloud, "osdn-u", "pw", "unscoped"),
    }
    for caller, kind, name, roles in [
        ("member@p1", "project", "osdn-p1", ["member", "osdn-NetOps"]),
        ("member@p2(other domain)", "project", "osdn-p2", ["member"]),
        ("admin@p3", "project", "osdn-p3", ["admin"]),
        ("member@sub", "project", "osdn-sub", ["member"]),
        ("member@domain", "domain", "osdn-dom", ["member"]),
    ]:
        for role in roles:
            clients.grant(cloud, admin, f"{kind}s/{ids[name]}", user, role)
        callers[caller] = clients.login(cloud, "osdn-u", "pw", {kind: {"id": ids[name]}})
    return ids, callers


def steady(body):
    """Less what Keystone varies: the order of roles, and the parts of a token that the recording blanked."""
    if isinstance(body, str):
        return re.sub(r"(?<= as )\[(.*?)\]", lambda roles: str(sorted(roles[1].split(", "))), body)
    if "token_info" not in body:
        return body
    token = body["token_info"]["token"]
    token = {key: value for key, value in token.items() if key != "audit_ids"} | {
        "roles": sorted(role["name"] for role in token["roles"]),
        "auth_token": bool(token["auth_token"]),
    }
    return {**body, "token_info": {"token": token}}


@pytest.fixture(scope="module")
def replayed(tmp_path_factory):
    # The recording lists whole collections, so it needs a cloud that no other test has touched.
    with Sandbox.start(tmp_path_factory.mktemp("wire"), neutron=False) as cloud:
        ids, callers = populate(cloud)
        ours, results = Translation(), []
        for name, recorded_id in RECORDED_IDS.items():
            ours.pair(recorded_id, str(UUID(ids[name])))
        for exchange in EXCHANGES:
            url = cloud.opensdn_url + ours(exchange["path"])
            reply = callers[exchange["as"]].request(exchange["method"], url, json=ours(exchange["body"]))
            body = reply.text.replace(cloud.opensdn_url, RECORDED_URL)
            if reply.headers["Content-Type"] == "application/json":
                body = json.loads(body)
            recorded_body, body = ours.comparable(steady(exchange["response"]), steady(body))
            results.append(((exchange["status"], recorded_body), (reply.status_code, body)))
    return results


@pytest.mark.parametrize("index", range(len(EXCHANGES)), ids=[each["name"] for each in EXCHANGES])
def test_the_stand_in_answers_as_recorded_behind_real_keystone(replayed, index):
    recorded, answered = replayed[index]
    assert answered == recorded

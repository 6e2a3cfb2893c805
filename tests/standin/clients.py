"""Plain HTTP sessions that carry real tokens."""

import requests


def session(token=None):
    client = requests.Session()
    client.trust_env = False
    if token:
        client.headers["X-Auth-Token"] = token
    return client


def login(cloud, name, password, scope):
    user = {"name": name, "domain": {"id": "default"}, "password": password}
    auth = {"identity": {"methods": ["password"], "password": {"user": user}}, "scope": scope}
    reply = session().post(f"{cloud.keystone_url}/auth/tokens", json={"auth": auth})
    reply.raise_for_status()
    return session(reply.headers["X-Subject-Token"])


def admin(cloud, scope=None):
    scope = scope or {"project": {"name": "admin", "domain": {"id": "default"}}}
    return login(cloud, "admin", cloud.admin_auth()["password"], scope)


def create(cloud, client, kind, **fields):
    """Make something in Keystone, and return its id."""
    reply = client.post(f"{cloud.keystone_url}/{kind}s", json={kind: fields})
    reply.raise_for_status()
    return reply.json()[kind]["id"]


def grant(cloud, client, place, user_id, role_name):
    (role,) = client.get(f"{cloud.keystone_url}/roles", params={"name": role_name}).json()["roles"]
    client.put(f"{cloud.keystone_url}/{place}/users/{user_id}/roles/{role['id']}").raise_for_status()

"""The small cloud that the examples and the docs speak of."""

from __future__ import annotations

from tests.sandbox.client import Client

ROLES = ("Development", "auditor")


def furnish(admin: Client) -> dict[str, Client]:
    """Projects web and db, a user in each, and something to share. Returns the users by name."""
    web, db = admin.make_project("web"), admin.make_project("db")
    for role in ROLES:
        admin.role_id(role)
    home = admin.import_project(web)
    admin.create("network-ipam", [*home, "ipam"]).json()
    admin.create("network-policy", [*home, "allow-all"]).json()
    if admin.sandbox.neutron_url:
        admin.neutron("POST", "/networks", {"network": {"name": "backbone"}}).json()
        admin.neutron("POST", "/qos/policies", {"policy": {"name": "gold"}}).json()
    return {
        "web-developer": admin.make_user("web-developer", web, "Development"),
        "web-member": admin.make_user("web-member", web, "member"),
        "db-member": admin.make_user("db-member", db, "member"),
    }


def open_web_to_members(admin: Client) -> None:
    """The rule `* member:CRUD`, as someone might have set it by hand before there was a policy file."""
    rule = {"rule_object": "*", "rule_field": "", "rule_perms": [{"role_name": "member", "role_crud": "CRUD"}]}
    name = ["default-domain", "web", "default-api-access-list"]
    admin.create("api-access-list", name, api_access_list_entries={"rbac_rule": [rule]}).json()

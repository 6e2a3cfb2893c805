"""The stand-in's two uses of Keystone: checking tokens, and looking up projects and domains."""

from urllib.parse import quote

from keystoneauth1 import session
from keystoneauth1.identity import v3
from keystonemiddleware import auth_token


class Keystone:
    def __init__(self, options):
        """`options` is the [KEYSTONE] section."""
        self._url = options["auth_url"].rstrip("/")
        self._auth = {
            "auth_url": self._url,
            "username": options.get("admin_user"),
            "password": options.get("admin_password"),
            "project_name": options.get("admin_tenant_name"),
            "user_domain_name": options.get("user_domain_name", "Default"),
            "project_domain_name": options.get("project_domain_name", "Default"),
        }
        self._session = session.Session(v3.Password(**self._auth), user_agent="opensdn-stand-in", timeout=60)

    def protect(self, app):
        options = {"auth_type": "password", "www_authenticate_uri": self._url, "include_service_catalog": "false"}
        return auth_token.AuthProtocol(app, {**options, **self._auth})

    def by_id(self, kind, keystone_id):
        reply = self._session.get(f"{self._url}/{kind}s/{quote(keystone_id, safe='')}", raise_exc=False)
        return reply.json()[kind] if reply.ok else None

    def by_name(self, kind, name):
        """The first of that name, in whichever domain."""
        found = self._session.get(f"{self._url}/{kind}s", params={"name": name}).json()[f"{kind}s"]
        return found[0] if found else None

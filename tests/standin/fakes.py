"""The stand-in in this process, with the recorded identities in place of Keystone."""

import io
import json
from dataclasses import dataclass

from tests.sandbox.opensdn.app import Api
from tests.sandbox.opensdn.settings import Settings
from tests.support.recordings import load

UNAUTHORIZED = {
    "error": {"code": 401, "title": "Unauthorized", "message": "The request you have made requires authentication."}
}


@dataclass(frozen=True)
class Reply:
    status: int
    headers: dict
    body: object
    cut_off: bool = False


class FakeKeystone:
    """Sets what `confirm` makes of a token, as keystonemiddleware would. It has nothing to import."""

    def __init__(self, confirm):
        self._confirm = confirm

    def protect(self, app):
        def middleware(environ, start_response):
            if confirmed := self._confirm(environ["HTTP_X_AUTH_TOKEN"]):
                return app(environ | confirmed, start_response)
            start_response("401 Unauthorized", [("Content-Type", "application/json")])
            return [json.dumps(UNAUTHORIZED).encode()]

        return middleware

    def by_id(self, kind, key):
        return None

    by_name = by_id


def recorded_identity(name):
    identity = load("wire_identities.json")["identities"][name]
    if not isinstance(identity, dict):
        return None
    user = identity["user"]
    domain = {"id": identity["domain"], "name": "Default" if identity["domain"] == "default" else "dom"}
    token = {
        "methods": ["password"],
        "expires_at": "2099-01-01T00:00:00.000000Z",
        "issued_at": "2020-01-01T00:00:00.000000Z",
        "audit_ids": ["a"],
        "user": {"id": f"{user}-id", "name": user, "domain": domain},
        "roles": [{"id": role, "name": role} for role in identity["roles"]],
        "project": {"id": identity["project"], "name": identity["project_name"], "domain": domain},
    }
    return {
        "keystone.token_info": {"token": token},
        "HTTP_X_USER": user,
        "HTTP_X_ROLE": ",".join(identity["roles"]),
        "HTTP_X_USER_DOMAIN_ID": identity["domain"],
        "HTTP_X_PROJECT_ID": identity["project"],
        "HTTP_X_PROJECT_NAME": identity["project_name"],
    }


def start(store, confirm=recorded_identity, **options):
    return Api(Settings(auth="keystone", **options), store, FakeKeystone(confirm))


def send(api, who, method, path, body=None, headers=()):
    """A body that is a string is sent as it is."""
    raw = b"" if body is None else (body if isinstance(body, str) else json.dumps(body)).encode()
    environ = {
        "REQUEST_METHOD": method,
        "PATH_INFO": path.partition("?")[0],
        "QUERY_STRING": path.partition("?")[2],
        "CONTENT_TYPE": "application/json",
        "CONTENT_LENGTH": str(len(raw)),
        "wsgi.input": io.BytesIO(raw),
        "HTTP_HOST": "127.0.0.1:18082",
        "HTTP_X_AUTH_TOKEN": who,
        **{f"HTTP_{name.upper().replace('-', '_')}": value for name, value in dict(headers).items()},
    }
    started = []
    chunks = api(environ, lambda status, headers: started.extend([int(status[:3]), dict(headers)]))
    status, reply_headers = started
    try:
        text = b"".join(chunks).decode()
    except BrokenPipeError:
        return Reply(status, reply_headers, "", cut_off=True)
    is_json = reply_headers.get("Content-Type") == "application/json"
    return Reply(status, reply_headers, json.loads(text) if is_json else text)

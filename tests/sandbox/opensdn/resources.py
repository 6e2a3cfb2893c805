"""Create, read, update and delete, for every resource type."""

from uuid import UUID

from tests.sandbox.opensdn import importing, lifecycle, perms, views
from tests.sandbox.opensdn.call import HttpError
from tests.sandbox.opensdn.schema import KINDS
from tests.sandbox.opensdn.validation import validated


def create(call, type_name):
    body = call.body[type_name]
    if not (fq_name := body.get("fq_name")):
        raise HttpError(400, "Bad Request, no fq_name in POST body")
    if ":" in fq_name[-1] and type_name != "route-target":
        raise HttpError(400, "Bad Request, name has one of invalid chars {':'}")
    if not (body.get("id_perms") or {}).get("user_visible", True) and not call.is_admin:
        raise HttpError(400, "This object is not visible by users")
    body = validated(body, "create")
    if namesake := call.store.named(type_name, fq_name):
        raise HttpError(409, f"{fq_name} already exists with uuid: {namesake.uuid}")

    parent = _parent(call, type_name, body)
    if uuid := body.get("uuid"):
        if uuid != str(UUID(uuid)):
            raise HttpError(400, f"Invalid UUID format: {uuid}")
        if holder := call.store.get(uuid):
            raise HttpError(409, f"{uuid} already exists with fq_name: {holder.fq_name}")

    if type_name == "project" and uuid:
        owner = uuid.replace("-", "")
    elif parent and parent.type != "domain":
        owner = parent.perms2["owner"]
    else:
        owner = call.project_id or "cloud-admin"
    if "parent_type" not in body:
        parent = None  # An implied parent lends its owner, but is neither checked nor linked.
    if parent:
        perms.require(call, parent, perms.LINK if parent.type == "fabric" else perms.WRITE)

    if body.get("display_name") is None:
        body["display_name"] = fq_name[-1]
    resource = lifecycle.add(
        call.store,
        type_name,
        fq_name,
        parent,
        owner,
        uuid=uuid,
        properties=_properties(type_name, body),
        refs=_refs(call, type_name, body, "create"),
        creator=(call.user, call.roles[0]) if parent and call.user and call.roles else None,
    )
    return {type_name: {"name": fq_name[-1], **views.identity(resource), **views.hrefs(call, resource)}}


def _parent(call, type_name, body):
    allowed, parent_type, fq_name = KINDS[type_name].parents, body.get("parent_type"), body["fq_name"]
    if parent_type and parent_type not in allowed:
        raise HttpError(400, f"Invalid parent type: {parent_type}. Allowed types: {allowed}")
    if not parent_type and len(allowed) > 1 and "config-root" not in allowed:
        raise HttpError(400, f"Missing parent type: {parent_type}. Allowed types: {allowed}")
    parent_type = parent_type or (allowed[0] if len(allowed) == 1 else "config-root")
    if parent_type == "config-root":
        if len(fq_name) != 1:
            raise HttpError(400, f"Invalid fq-name of an object with no parent: {fq_name}")
        return None
    if len(fq_name) < 2:
        raise HttpError(400, f"Invalid fq-name for object with parent_type {parent_type}: {fq_name}")
    if parent := call.store.named(parent_type, fq_name[:-1]):
        return parent
    if parent_type == "domain":
        raise HttpError(400, f"Parent {fq_name[:-1]} type domain does not exist")
    raise HttpError(404, f"Name{fq_name[:-1]} not found")


def _properties(type_name, body):
    return {name: value for name, value in body.items() if name in KINDS[type_name].properties}


def _refs(call, type_name, body, operation):
    refs = {}
    for name, target_type in KINDS[type_name].refs.items():
        if name in body:
            refs[name] = {}
        for ref in body.get(name) or []:
            store = call.store
            target = store.get(ref["uuid"], target_type) if "uuid" in ref else store.named(target_type, ref["to"])
            if not target:
                raise HttpError(400, f"Unknown reference in resource {operation} {body}.")
            perms.require(call, target, perms.LINK)
            refs[name][target.uuid] = ref.get("attr")
    return refs


def read(call, type_name, uuid):
    importing.by_id(call.api, type_name, uuid)
    resource = _of_type(call.existing(uuid), type_name)
    perms.require(call, resource, perms.READ)
    last_modified = resource.properties["id_perms"]["last_modified"]
    if call.environ.get("HTTP_IF_NONE_MATCH", "").strip('"') == last_modified:
        raise HttpError(304, "")
    perms.require_visible(call, resource)

    kind = KINDS[type_name]
    if "fields" in call.query:
        fields = [*call.query["fields"].split(","), "id_perms", "perms2"]
    else:
        fields = [
            *kind.own_fields,
            *(() if "exclude_back_refs" in call.query else kind.back_refs),
            *(() if "exclude_children" in call.query else kind.children),
        ]
    with_hrefs = "exclude_hrefs" not in call.query
    view = views.render(call, resource, fields, readable_links=True, link_hrefs=with_hrefs)
    call.reply_headers.append(("ETag", f'"{last_modified}"'))
    return {type_name: {"name": resource.fq_name[-1], **view, **(views.hrefs(call, resource) if with_hrefs else {})}}


def _of_type(resource, type_name):
    if resource.type != type_name:
        raise HttpError(404, f"No {type_name} object found for id {resource.uuid}")
    return resource


def update(call, type_name, uuid):
    if not call.body or not (body := call.body[type_name]):
        return None
    if "perms2" in body and "owner" not in body["perms2"]:
        raise HttpError(400, "owner in perms2 must be present")
    resource = call.existing(uuid, type_name)
    perms.require_visible(call, resource)
    body = validated(body, "http_put")
    perms.require(call, resource, perms.WRITE)
    refs = _refs(call, type_name, body, "update")
    properties = _properties(type_name, body)
    if type_name == "virtual-network":
        properties |= _coupled_sharing(resource, properties)
    changed = lifecycle.change(call.store, resource, properties, refs)

    # The share index is brought up to date after the write, and trips over an old entry as over a new one.
    if "perms2" in properties:
        for entry in (*(resource.perms2.get("share") or ()), *(changed.perms2.get("share") or ())):
            if missing := {"tenant", "tenant_access"} - entry.keys():
                raise HttpError(500, f"KeyError: '{min(missing)}'")
    return {type_name: {"uuid": uuid, "href": call.href(type_name, uuid)}}


def _coupled_sharing(network, sent):
    """What follows for is_shared from global_access, or for global_access from the two flags."""
    access = sent.get("perms2", {}).get("global_access")
    shared, external = sent.get("is_shared"), sent.get("router_external")
    if access is None:
        if shared is None and external is None:
            return {}
        return {"perms2": {**network.perms2, "global_access": 7 if shared else 5 if external else 0}}
    if shared is not None and shared != (access == 7) and not external:
        raise HttpError(400, f"Inconsistent is_shared ({shared}) and global_access ({access})")
    if external is None:
        return {"is_shared": access != 0}
    if external != (access == 5) and not shared:
        raise HttpError(400, f"Inconsistent router_external ({external}) and global_access ({access})")
    return {}


def delete(call, type_name, uuid):
    if not (resource := call.store.get(uuid)):
        raise HttpError(404, f"ID {uuid} does not exist")
    perms.require_visible(call, _of_type(resource, type_name))
    perms.require_delete(call, resource)
    for obstacle, others in [
        ("children still present", lifecycle.blocking_children(call.store, resource)),
        ("resource still referred", call.store.referrers(uuid)),
    ]:
        if others:
            # Only those of one type are named.
            hrefs = [call.href(other.type, other.uuid) for other in others if other.type == others[0].type]
            raise HttpError(409, f"Delete when {obstacle}: {hrefs}")
    if resource.parent_uuid:
        call.existing(resource.parent_uuid)  # An orphan cannot be deleted.
    lifecycle.remove(call.store, resource)

"""An object as JSON."""

from tests.sandbox.opensdn import perms
from tests.sandbox.opensdn.schema import KINDS, field_name


def identity(resource):
    view = {"uuid": resource.uuid, "fq_name": resource.fq_name}
    if resource.parent_uuid:
        view |= {"parent_type": resource.parent_type, "parent_uuid": resource.parent_uuid}
    return view


def hrefs(call, resource):
    view = {"href": call.href(resource.type, resource.uuid)}
    if resource.parent_uuid:
        view["parent_href"] = call.href(resource.parent_type, resource.parent_uuid)
    return view


def render(call, resource, fields, *, readable_links, link_hrefs=False):
    """Unknown and unset fields are left out. A field whose links are all unreadable stays, empty."""
    view = identity(resource)
    for name in fields:
        if name in resource.properties:
            view[name] = resource.properties[name]
        elif links := _links(call.store, resource, name):
            view[name] = [
                {"to": other.fq_name, "uuid": other.uuid, **extra}
                | ({"href": call.href(other.type, other.uuid)} if link_hrefs else {})
                for other, extra in links
                if not readable_links or perms.allows(call, other, perms.READ)
            ]
    return view


def _links(store, resource, name):
    kind = KINDS[resource.type]
    if attrs := resource.refs.get(name):
        return [(target, {"attr": attrs[target.uuid]}) for target in store.select(attrs)]
    if name in kind.back_refs:
        ref = field_name(resource.type, "_refs")
        referrers = store.referrers(resource.uuid, kind.back_refs[name])
        return [(other, {"attr": other.refs[ref][resource.uuid]}) for other in referrers]
    if name in kind.children:
        return [(child, {}) for child in store.children(resource.uuid, kind.children[name])]
    return []

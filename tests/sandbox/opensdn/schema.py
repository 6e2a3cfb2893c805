"""The resource types, and the fields through which they point at each other."""

from dataclasses import dataclass, field

from tests.support.recordings import load


@dataclass(frozen=True)
class Kind:
    parents: list
    properties: frozenset
    # Each maps a field's name to the type at the other end.
    refs: dict = field(default_factory=dict)
    back_refs: dict = field(default_factory=dict)
    children: dict = field(default_factory=dict)

    @property
    def own_fields(self):
        return self.properties | self.refs.keys()


def field_name(type_name, suffix):
    return type_name.replace("-", "_") + suffix


def _kinds():
    recorded = load("resource_types.json")
    kinds = {name: Kind(spec["parent_types"], frozenset(spec["properties"])) for name, spec in recorded.items()}
    for name, spec in recorded.items():
        for parent in spec["parent_types"]:
            kinds[parent].children[field_name(name, "s")] = name
        for ref in spec["refs"]:
            target = ref.removesuffix("_refs").replace("_", "-")
            kinds[name].refs[ref] = target
            kinds[target].back_refs[field_name(name, "_back_refs")] = name
    return kinds


KINDS = _kinds()

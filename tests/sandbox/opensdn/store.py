"""The objects, their indexes, and the journal that carries them over a restart."""

import bisect
import json
from collections import defaultdict
from dataclasses import dataclass


@dataclass(frozen=True)
class Resource:
    """Never changed in place, however deep, so a reply can share its values."""

    type: str
    uuid: str
    fq_name: list
    parent_type: str | None
    parent_uuid: str | None
    properties: dict
    refs: dict
    """Field name -> {target's uuid: attr}."""

    @property
    def key(self):
        return ":".join([*self.fq_name, self.uuid])

    @property
    def perms2(self):
        return self.properties["perms2"]

    @property
    def user_visible(self):
        return self.properties["id_perms"]["user_visible"]

    @property
    def targets(self):
        return {uuid for links in self.refs.values() for uuid in links}


class Store:
    def __init__(self, journal=None):
        self._by_uuid = {}
        self._keys = defaultdict(list)
        # Dicts serve as sets that keep the oldest first.
        self._children = defaultdict(dict)
        self._referrers = defaultdict(dict)
        self._journal = None
        if journal:
            self._replay(journal)
            self._journal = journal.open("ab", buffering=0)

    def _replay(self, journal):
        if not journal.exists():
            return
        *lines, unfinished = journal.read_bytes().split(b"\n")
        if unfinished:
            journal.write_bytes(b"".join(line + b"\n" for line in lines))
        for entry in map(json.loads, lines):
            if isinstance(entry, str):
                self.remove(self._by_uuid[entry])
            else:
                self.put(Resource(**entry))

    def _record(self, entry):
        if self._journal:
            self._journal.write(json.dumps(entry).encode() + b"\n")

    def put(self, resource):
        self._record(vars(resource))
        old = self._by_uuid.get(resource.uuid)
        self._by_uuid[resource.uuid] = resource
        if old:
            for target in old.targets - resource.targets:
                del self._referrers[target][old.uuid]
        else:
            bisect.insort(self._keys[resource.type], resource.key)
            self._children[resource.parent_uuid][resource.uuid] = None
        for target in resource.targets:
            self._referrers[target][resource.uuid] = None

    def remove(self, resource):
        self._record(resource.uuid)
        keys = self._keys[resource.type]
        del keys[bisect.bisect_left(keys, resource.key)]
        del self._by_uuid[resource.uuid]
        self._children.pop(resource.uuid, None)
        self._children[resource.parent_uuid].pop(resource.uuid, None)
        for target in resource.targets:
            del self._referrers[target][resource.uuid]

    def get(self, uuid, type_name=None):
        resource = self._by_uuid.get(uuid)
        return resource if resource and type_name in (None, resource.type) else None

    def named(self, type_name, fq_name):
        """Like the real index, this matches by prefix and gives up when that finds more than one."""
        keys, text = self._keys[type_name], ":".join(fq_name)
        first, end = bisect.bisect_left(keys, text + ":"), bisect.bisect_left(keys, text + ";")
        if end - first > 1:
            raise LookupError(f"several of type {type_name} lie at or under {text}")
        found = self._at(keys[first]) if end > first else None
        return found if found and found.fq_name == fq_name else None

    def all(self, type_name, after="", limit=None):
        """In the order of their names."""
        keys = self._keys[type_name]
        first = bisect.bisect_right(keys, after)
        return [self._at(key) for key in keys[first : first + limit if limit else None]]

    def count(self, type_name):
        return len(self._keys[type_name])

    def children(self, uuid, type_name=None):
        return self.select(self._children.get(uuid, ()), type_name)

    def referrers(self, uuid, type_name=None):
        return self.select(self._referrers.get(uuid, ()), type_name)

    def select(self, uuids, type_name=None):
        return [resource for uuid in uuids if (resource := self.get(uuid, type_name))]

    def _at(self, key):
        return self._by_uuid[key.rpartition(":")[2]]

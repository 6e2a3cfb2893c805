# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Who may do what, role by object, for each group of projects with the same rules."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from .decision import WITH_BODY, RuleSet, Server
from .lists import LEVELS, Lists, Scope, scope_label
from .rules import CRUD, Rule, in_order
from .schema import ANY, IDENTITY_KEYS


@dataclass(frozen=True)
class Row:
    object: str
    field: str
    access: dict[str, str]  # letters by role
    rule: str | None
    lists: list[str]


@dataclass(frozen=True)
class Matrix:
    roles: list[str]
    rows: list[Row]
    where: list[str] = field(default_factory=list)


def matrices(lists: Lists, scopes: Iterable[Scope], server: Server) -> list[Matrix]:
    by_rules: dict[tuple[Rule, ...], Matrix] = {}
    by_access: dict[object, Matrix] = {}
    for scope in scopes:
        gathered = lists.rules_for(scope)
        if gathered not in by_rules:
            matrix = _matrix(RuleSet.of(lists, scope), server)
            access = tuple((row.object, row.field, tuple(row.access.items())) for row in matrix.rows)
            shared = by_rules[gathered] = by_access.setdefault(access, matrix)
            for row, other in zip(shared.rows, matrix.rows, strict=True):
                row.lists.extend([name for name in other.lists if name not in row.lists])
        by_rules[gathered].where.append(scope_label(scope))
    return list(by_access.values())


def _matrix(rules: RuleSet, server: Server) -> Matrix:
    special = {server.cloud_admin_role, server.global_read_only_role or ANY}
    roles = [
        *sorted({grant.role for rule in rules.rules.values() for grant in rule.grants}.union(special) - {ANY}),
        ANY,
    ]
    keys = sorted(key for key in rules.rules if key[0] != ANY and key[1] not in IDENTITY_KEYS and not rules.fatal)
    rows = []
    for name, key in (*keys, (ANY, "")):
        rule = rules.deciding(name, key)
        access = {role: _letters(rule, role, WITH_BODY if key else CRUD, server) for role in roles}
        cited = rule or rules.fatal
        sources = [f"{LEVELS[len(item.scope)]} list {item.name}" for item in rules.sources(cited)] if cited else []
        rows.append(Row(name, key or ANY, access, str(cited) if cited else None, sources))
    return Matrix(roles, rows)


def _letters(rule: Rule | None, role: str, possible: str, server: Server) -> str:
    letters = CRUD if role == server.cloud_admin_role else rule.letters_of(role) if rule else ""
    return in_order(set(letters + ("R" if role == server.global_read_only_role else "")) & set(possible))

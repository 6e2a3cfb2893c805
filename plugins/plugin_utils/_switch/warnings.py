# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What an operator should hear of a plan that is allowed."""

from __future__ import annotations

from collections.abc import Iterator

from ansible_collections.netaccess.rbac.plugins.module_utils._core.switch_findings import problems
from ansible_collections.netaccess.rbac.plugins.module_utils._core.switch_plan import Plan, root_is_open
from ansible_collections.netaccess.rbac.plugins.module_utils._core.switch_request import Request
from ansible_collections.netaccess.rbac.plugins.module_utils._core.switch_sudoers import MAIN
from ansible_collections.netaccess.rbac.plugins.module_utils._core.text import printable

PROBLEMS_SHOWN = 10


def warnings(plan: Plan, request: Request) -> Iterator[str]:
    switch = plan.after
    listed = (switch.accounts[wanted.name] for wanted in request.accounts if wanted.present)
    found = [problem for account in listed for problem in problems(switch, account)]
    yield from (printable(problem.message) for problem in found[:PROBLEMS_SHOWN])
    if len(found) > PROBLEMS_SHOWN:
        yield f"{len(found) - PROBLEMS_SHOWN} more problems are in the task's result"
    if switch.admins() and MAIN not in switch.sudoers.files:
        yield "sudo is not installed, so the admins have none"
    if request.lock_root and root_is_open(switch):
        yield "root's password was not locked, since no admin can log in; give one a password or an ssh key"

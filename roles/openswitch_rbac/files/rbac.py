# Copyright (c) The netaccess.rbac maintainers
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A user's role on an OpenSwitch switch, and what it permits. For Python 2.7 and 3.

The caller has already authenticated the user. An unknown user has the role "none".
"""

from __future__ import absolute_import, division, print_function

import grp
import os
import pwd
import sys

ROLE_ROOT = "root"
ROLE_ADMIN = "ops_admin"
ROLE_NETOP = "ops_netop"
ROLE_NONE = "none"

SYS_MGMT = "SYS_MGMT"
READ_SWITCH_CONFIG = "READ_SWITCH_CONFIG"
WRITE_SWITCH_CONFIG = "WRITE_SWITCH_CONFIG"

# In order of precedence.
_ROLES = (
    (ROLE_ROOT, (SYS_MGMT, READ_SWITCH_CONFIG, WRITE_SWITCH_CONFIG)),
    (ROLE_ADMIN, (SYS_MGMT,)),
    (ROLE_NETOP, (READ_SWITCH_CONFIG, WRITE_SWITCH_CONFIG)),
)


def get_user_role(username):
    # type: (str) -> str
    """The name of the user's role."""
    return get_role(get_groups(username))


def get_user_permissions(username):
    # type: (str) -> list[str]
    """The user's permissions, in a list that is the caller's to keep."""
    return get_permissions(get_user_role(username))


def check_user_permission(username, permission):
    # type: (str, str) -> bool
    """Whether the user has the permission."""
    return permission in get_user_permissions(username)


def get_groups(username):
    # type: (str) -> list[str]
    """The names of the user's groups, from the system's user database."""
    try:
        user = pwd.getpwnam(_native(username))
    except (KeyError, TypeError, ValueError):
        return []
    if hasattr(os, "getgrouplist"):
        gids = os.getgrouplist(user.pw_name, user.pw_gid)
    else:
        gids = [user.pw_gid] + [group.gr_gid for group in grp.getgrall() if user.pw_name in group.gr_mem]
    names = []
    for gid in sorted(set(gids), key=gids.index):
        try:
            names.append(grp.getgrgid(gid).gr_name)
        except KeyError:
            continue  # A group without a name is no role.
    return names


def get_role(groups):
    # type: (list[str]) -> str
    """The first role whose group is in the list."""
    names = set(groups)
    return next((role for role, permissions in _ROLES if role in names), ROLE_NONE)


def get_permissions(role):
    # type: (str) -> list[str]
    """The permissions of a role."""
    return list(dict(_ROLES).get(role, ()))


def get_user_role_p(username):
    # type: (str) -> None
    print(get_user_role(username))


def get_user_permissions_p(username):
    # type: (str) -> None
    print(get_user_permissions(username))


def check_user_permission_p(username, permission):
    # type: (str, str) -> None
    print(check_user_permission(username, permission))


# Copies: changing one changes no answer.
ROLE_ROOT_PERMISSIONS = get_permissions(ROLE_ROOT)
ROLE_ADMIN_PERMISSIONS = get_permissions(ROLE_ADMIN)
ROLE_NETOP_PERMISSIONS = get_permissions(ROLE_NETOP)
ROLE_NONE_PERMISSIONS = get_permissions(ROLE_NONE)


def _native(name):
    # type: (str) -> str
    if sys.version_info[0] == 2 and isinstance(name, type(b"".decode())):
        return name.encode("utf-8")
    return name


def main():
    # type: () -> None
    """The rbac_role command. Its answer is what it prints: the exit status is 0 for "false" too."""
    arguments = sys.argv[1:]
    if len(arguments) == 1 and not arguments[0].startswith("-"):
        print(get_user_role(arguments[0]))
    elif len(arguments) == 2 and arguments[0] == "-p":
        print("".join(permission + " " for permission in get_user_permissions(arguments[1])))
    elif len(arguments) == 3 and arguments[0] == "-c":
        print("true" if check_user_permission(arguments[2], arguments[1]) else "false")
    else:
        sys.exit("usage: rbac_role USER | -p USER | -c PERMISSION USER")

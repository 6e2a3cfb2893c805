/* Copyright (c) The netaccess.rbac maintainers
 * GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
 */
#define _GNU_SOURCE

#include "rbac.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>

#define MAX_BUFFER ((size_t)1 << 26)

struct role {
    rbac_role_t role;
    rbac_permissions_t permissions;
};

/* In order of precedence. */
static const struct role ROLES[] = {
    {{RBAC_ROLE_ROOT}, {3, {RBAC_SYS_MGMT, RBAC_READ_SWITCH_CONFIG, RBAC_WRITE_SWITCH_CONFIG}}},
    {{RBAC_ROLE_ADMIN}, {1, {RBAC_SYS_MGMT}}},
    {{RBAC_ROLE_NETOP}, {2, {RBAC_READ_SWITCH_CONFIG, RBAC_WRITE_SWITCH_CONFIG}}},
    {{RBAC_ROLE_NONE}, {0, {""}}},
};
static const struct role *const NO_ROLE = &ROLES[sizeof ROLES / sizeof *ROLES - 1];

struct buffer {
    void *bytes;
    size_t size;
};

static bool grow(struct buffer *buffer)
{
    free(buffer->bytes);
    buffer->size = buffer->size ? buffer->size * 2 : 256;
    buffer->bytes = buffer->size <= MAX_BUFFER ? malloc(buffer->size) : NULL;
    return buffer->bytes != NULL;
}

/* Some name services report a missing entry as an error. */
static bool answered(int error)
{
    return error == 0 || error == ENOENT || error == ESRCH;
}

/* Puts the user's GIDs in `gids` and returns their number: 0 for an unknown user, -1 on failure. */
static int list_groups(const char *username, struct buffer *text, struct buffer *gids)
{
    struct passwd entry, *user = NULL;
    int error;

    while ((error = getpwnam_r(username, &entry, text->bytes, text->size, &user)) == ERANGE)
        if (!grow(text))
            return -1;
    if (user == NULL)
        return answered(error) ? 0 : -1;
    while (grow(gids)) {
        int count = (int)(gids->size / sizeof(gid_t));
        if (getgrouplist(user->pw_name, user->pw_gid, gids->bytes, &count) >= 0)
            return count;
    }
    return -1;
}

/* The role that a group stands for, or NULL on failure. */
static const struct role *role_of_group(gid_t gid, struct buffer *text)
{
    struct group entry, *group = NULL;
    const struct role *role = ROLES;
    int error;

    while ((error = getgrgid_r(gid, &entry, text->bytes, text->size, &group)) == ERANGE)
        if (!grow(text))
            return NULL;
    if (group == NULL)
        return answered(error) ? NO_ROLE : NULL;
    while (role != NO_ROLE && strcmp(role->role.name, group->gr_name) != 0)
        role++;
    return role;
}

/* The user's role, or NULL on failure. */
static const struct role *role_of_user(const char *username)
{
    struct buffer text = {NULL, 0}, gids = {NULL, 0};
    int count = username != NULL && grow(&text) ? list_groups(username, &text, &gids) : -1;
    const struct role *best = count < 0 ? NULL : NO_ROLE;

    for (int i = 0; best != NULL && i < count; i++) {
        const struct role *role = role_of_group(((gid_t *)gids.bytes)[i], &text);
        if (role == NULL || role < best)
            best = role;
    }
    free(text.bytes);
    free(gids.bytes);
    return best;
}

bool rbac_get_user_role(const char *username, rbac_role_t *role)
{
    if (role == NULL)
        return false;
    const struct role *found = role_of_user(username);
    *role = (found ? found : NO_ROLE)->role;
    return found != NULL;
}

bool rbac_get_user_permissions(const char *username, rbac_permissions_t *permissions)
{
    if (permissions == NULL)
        return false;
    const struct role *found = role_of_user(username);
    *permissions = (found ? found : NO_ROLE)->permissions;
    return found != NULL;
}

bool rbac_check_user_permission(const char *username, const char *permission)
{
    rbac_permissions_t held;

    if (permission == NULL || !rbac_get_user_permissions(username, &held))
        return false;
    for (int i = 0; i < held.count; i++)
        if (strcmp(held.name[i], permission) == 0)
            return true;
    return false;
}

/* Copyright (c) The netaccess.rbac maintainers
 * GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)
 *
 * A user's role on an OpenSwitch switch, and what it permits. Link with -lrbac.
 * The caller has already authenticated the user. Every call is safe to make from any thread.
 */
#ifndef RBAC_H
#define RBAC_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RBAC_ROLE_ROOT "root"
#define RBAC_ROLE_ADMIN "ops_admin"
#define RBAC_ROLE_NETOP "ops_netop"
#define RBAC_ROLE_NONE "none"

#define RBAC_SYS_MGMT "SYS_MGMT"
#define RBAC_READ_SWITCH_CONFIG "READ_SWITCH_CONFIG"
#define RBAC_WRITE_SWITCH_CONFIG "WRITE_SWITCH_CONFIG"

/* These fix the layout that programs on a switch were compiled against. */
#define RBAC_MAX_ROLE_NAME_LEN 20
#define RBAC_MAX_NUM_PERMISSIONS 5
#define RBAC_MAX_PERMISSION_NAME_LEN 25

typedef struct {
    char name[RBAC_MAX_ROLE_NAME_LEN];
} rbac_role_t;

typedef struct {
    int count;
    char name[RBAC_MAX_NUM_PERMISSIONS][RBAC_MAX_PERMISSION_NAME_LEN];
} rbac_permissions_t;

/* An unknown user is no error: it has the role "none" and no permission. These two return false for a NULL
 * argument and when the user database cannot be read, and then too the result grants nothing. */
bool rbac_get_user_role(const char *username, rbac_role_t *role);
bool rbac_get_user_permissions(const char *username, rbac_permissions_t *permissions);

/* True only when the user is known to have the permission. */
bool rbac_check_user_permission(const char *username, const char *permission);

#ifdef __cplusplus
}
#endif

#endif

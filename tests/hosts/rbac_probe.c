/* rbac_probe USER PERMISSION...: prints the role, its permissions and the checks that pass, a line each. */
#include <assert.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "rbac.h"

#if defined(RADIUS) || defined(TACACS) || defined(BASE_10)
#error "rbac.h must define only names that start with RBAC_"
#endif

int main(int argc, char **argv)
{
    rbac_role_t role;
    rbac_permissions_t permissions;

    assert(sizeof role == 20 && sizeof permissions == 132 && offsetof(rbac_permissions_t, name) == 4);
    assert(!rbac_get_user_role("root", NULL) && !rbac_get_user_permissions("root", NULL));
    assert(!rbac_get_user_role(NULL, &role) && strcmp(role.name, RBAC_ROLE_NONE) == 0);
    assert(!rbac_get_user_permissions(NULL, &permissions) && permissions.count == 0);
    assert(!rbac_check_user_permission(NULL, RBAC_SYS_MGMT) && !rbac_check_user_permission("root", NULL));

    if (argc < 2 || !rbac_get_user_role(argv[1], &role) || !rbac_get_user_permissions(argv[1], &permissions))
        return 1;
    puts(role.name);
    for (int i = 0; i < permissions.count; i++)
        printf("%s ", permissions.name[i]);
    puts("");
    for (int i = 2; i < argc; i++)
        if (rbac_check_user_permission(argv[1], argv[i]))
            printf("%s ", argv[i]);
    puts("");
    return 0;
}

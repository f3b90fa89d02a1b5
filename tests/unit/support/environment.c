#define _XOPEN_SOURCE 700 /* NOLINT: the name by which POSIX offers putenv */
#include "support/environment.h"

#include <stdio.h>

#include "support/unit.h"

/* Windows has no setenv. */
void choose_kernels(const char *name) {
    static char setting[32];
    (void)snprintf(setting, sizeof setting, "HIC_CPU=%s", name);
    require(putenv(setting) == 0);
}

#include "host_common/wkt.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Before 9.4, PROJ knows the azimuthal equidistant projection by another name alone. */
static const char later[] = "METHOD[\"Azimuthal Equidistant\",ID[\"EPSG\",1125]]";
static const char earlier[] = "METHOD[\"Modified Azimuthal Equidistant\",ID[\"EPSG\",9832]]";

char *host_wkt_for_proj(const char *wkt, int proj_major, int proj_minor) {
    const bool is_before_9_4 = proj_major < 9 || (proj_major == 9 && proj_minor < 4);
    const char *start = is_before_9_4 ? strstr(wkt, later) : NULL;
    if (!start)
        return strdup(wkt);
    const size_t nbytes = strlen(wkt) + sizeof earlier;
    char *result = malloc(nbytes);
    if (result)
        (void)snprintf(result, nbytes, "%.*s%s%s", (int)(start - wkt), wkt, earlier,
                       start + strlen(later));
    return result;
}

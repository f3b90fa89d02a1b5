/* The .prj file of ArcInfo Workstation: a keyword and its value on each line, in place of WKT. */
#ifndef CLI_SIDECARS_ARCINFO_PROJECTION_H
#define CLI_SIDECARS_ARCINFO_PROJECTION_H

#include <stdbool.h>

bool is_arcinfo_projection(const char *text);

/* Returns 0 unless it is UTM in metres, or geographic in degrees, on NAD27, NAD83 or WGS. */
int arcinfo_epsg_code(const char *text);

#endif

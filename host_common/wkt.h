/* WKT that one version of PROJ wrote, for another to read. */
#ifndef HOST_COMMON_WKT_H
#define HOST_COMMON_WKT_H

#ifdef __cplusplus
extern "C" {
#endif

/* The same CRS as that version of PROJ understands it, to be freed; NULL where memory ran out. */
char *host_wkt_for_proj(const char *wkt, int proj_major, int proj_minor);

#ifdef __cplusplus
}
#endif

#endif

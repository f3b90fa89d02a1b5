/* The files that GDAL keeps beside a raster, each named by a suffix to the whole name. */
#ifndef HOST_COMMON_SIDECARS_H
#define HOST_COMMON_SIDECARS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    HOST_SIDECARS_EDITS = 1,     /* later changes to the metadata and the mask */
    HOST_SIDECARS_OVERVIEWS = 2, /* external overviews */
    HOST_SIDECARS_OF_MASK = 4,   /* the mask's own sidecars */
    HOST_SIDECARS_ALL = 7
};

/* Lists the suffixes of these kinds from index 0, as ".aux.xml"; returns NULL past the last. */
const char *host_sidecar_suffix(unsigned kinds, size_t index);

/* What a host other than GDAL says after the path of a sidecar of its input, and of its output. */
#define HOST_SIDECAR_IS_UNREAD                                                                     \
    "is not read, so any edits in it are left out; gdal_translate folds them into a new file"
#define HOST_SIDECAR_IS_STALE                                                                      \
    "is from an older file, and GDAL will apply it to the new one; remove it"

#ifdef __cplusplus
}
#endif

#endif

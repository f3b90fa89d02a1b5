/* A QGIS style lists a palette's colours, and draws any that are added later black or not at all.
 */
#ifndef HOST_COMMON_STYLES_H
#define HOST_COMMON_STYLES_H

#include <hic/hic.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whether a writer may add blends to a palette. */
bool host_extends_palette(const hic_image *image, const hic_options *options);

/* Whether it would, although QGIS will load a style from beside the file at `path`. */
bool host_would_break_style(const char *path, const hic_image *image, const hic_options *options);

/* What a host says after that path, when it sets OVERVIEW_PALETTE=KEEP for this reason. */
#define HOST_PALETTE_IS_KEPT                                                                       \
    "has a .qml style beside it, so its palette is kept and thin lines may fade in its "           \
    "overviews; for blended colours, remove the style"

#ifdef __cplusplus
}
#endif

#endif

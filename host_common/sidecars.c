#include "host_common/sidecars.h"

static const struct {
    const char *suffix;
    unsigned kind;
} sidecars[] = {{".aux.xml", HOST_SIDECARS_EDITS},
                {".msk", HOST_SIDECARS_EDITS},
                {".msk.aux.xml", HOST_SIDECARS_OF_MASK},
                {".msk.ovr", HOST_SIDECARS_OF_MASK},
                {".ovr", HOST_SIDECARS_OVERVIEWS}};

const char *host_sidecar_suffix(unsigned kinds, size_t index) {
    for (size_t i = 0; i < sizeof sidecars / sizeof *sidecars; i++)
        if ((sidecars[i].kind & kinds) && index-- == 0)
            return sidecars[i].suffix;
    return NULL;
}

#include "host_common/world_files.h"

#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Without its dot; NULL where there is none. */
static const char *extension_of(const char *path) {
    const char *dot = strrchr(hic_base_name(path), '.');
    return dot ? dot + 1 : NULL;
}

static char *sibling_name(const char *path, const char *extension) {
    const char *older = extension_of(path);
    const size_t length = older ? (size_t)(older - 1 - path) : strlen(path);
    const size_t nbytes = length + strlen(extension) + sizeof ".";
    char *name = malloc(nbytes);
    if (name)
        (void)snprintf(name, nbytes, "%.*s.%s", (int)length, path, extension);
    return name;
}

enum { EXTENSION_NBYTES = 16 };

/* The first and the last letter of the raster's own, and a w. */
static void derive_extension(const char *path, char extension[EXTENSION_NBYTES]) {
    const char *own = extension_of(path);
    if (own && strlen(own) >= 2)
        (void)snprintf(extension, EXTENSION_NBYTES, "%c%cw", own[0], own[strlen(own) - 1]);
    else
        (void)snprintf(extension, EXTENSION_NBYTES, "wld");
}

char *host_world_file_name(const char *raster_path) {
    char extension[EXTENSION_NBYTES];
    derive_extension(raster_path, extension);
    for (char *letter = extension; *letter; letter++)
        if (*letter >= 'A' && *letter <= 'Z')
            *letter += 'a' - 'A';
    return sibling_name(raster_path, extension);
}

static char *find_sibling(const char *path, const char *extension, const host_listing *listing) {
    char *name = sibling_name(path, extension);
    char *found = name ? host_find_in_any_case(listing, name) : NULL;
    free(name);
    return found;
}

char *host_find_world_file(const char *raster_path, const host_listing *listing) {
    const char *own = extension_of(raster_path);
    char derived[EXTENSION_NBYTES], lengthened[EXTENSION_NBYTES];
    derive_extension(raster_path, derived);
    (void)snprintf(lengthened, sizeof lengthened, "%sw", own ? own : "");
    const bool is_jpeg = own && strncasecmp(own, "jp", 2) == 0;
    const char *const extensions[] = {derived, own ? lengthened : NULL, is_jpeg ? "jpw" : NULL,
                                      "wld"};
    char *found = NULL;
    for (size_t i = 0; !found && i < sizeof extensions / sizeof *extensions; i++)
        if (extensions[i])
            found = find_sibling(raster_path, extensions[i], listing);
    return found;
}

char *host_find_mapinfo_table(const char *raster_path, const host_listing *listing) {
    return find_sibling(raster_path, "tab", listing);
}

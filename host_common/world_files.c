#include "host_common/world_files.h"

#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXTENSION_NBYTES = 16 };

/* The first and the last letter of the raster's own, and a w. */
static void derive_extension(const char *path, char extension[EXTENSION_NBYTES]) {
    const char *own = hic_extension_of(path);
    if (strlen(own) > 2)
        (void)snprintf(extension, EXTENSION_NBYTES, ".%c%cw", own[1], own[strlen(own) - 1]);
    else
        (void)snprintf(extension, EXTENSION_NBYTES, ".wld");
}

char *host_world_file_name(const char *raster_path) {
    char extension[EXTENSION_NBYTES];
    derive_extension(raster_path, extension);
    for (char *letter = extension; *letter; letter++)
        if (*letter >= 'A' && *letter <= 'Z')
            *letter += 'a' - 'A';
    return hic_with_extension(raster_path, extension);
}

static char *find_sibling(const char *path, const char *extension, const host_listing *listing) {
    char *name = hic_with_extension(path, extension);
    char *found = name ? host_find_in_any_case(listing, name) : NULL;
    free(name);
    return found;
}

char *host_find_world_file(const char *raster_path, const host_listing *listing) {
    const char *own = hic_extension_of(raster_path);
    char derived[EXTENSION_NBYTES], lengthened[EXTENSION_NBYTES];
    derive_extension(raster_path, derived);
    (void)snprintf(lengthened, sizeof lengthened, "%sw", own);
    const bool is_jpeg = strncasecmp(own, ".jp", 3) == 0;
    const char *const extensions[] = {derived, *own ? lengthened : NULL, is_jpeg ? ".jpw" : NULL,
                                      ".wld"};
    char *found = NULL;
    for (size_t i = 0; !found && i < sizeof extensions / sizeof *extensions; i++)
        if (extensions[i])
            found = find_sibling(raster_path, extensions[i], listing);
    return found;
}

char *host_find_mapinfo_table(const char *raster_path, const host_listing *listing) {
    return find_sibling(raster_path, ".tab", listing);
}

#include "host_common/world_files.h"

#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAPINFO_EXTENSION ".tab"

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

typedef struct extension_list {
    char names[4][EXTENSION_NBYTES];
    size_t count;
} extension_list;

static void add_extension(extension_list *list, const char *start, const char *end) {
    (void)snprintf(list->names[list->count++], EXTENSION_NBYTES, "%s%s", start, end);
}

/* In the order in which GDAL tries them. */
static extension_list world_file_extensions(const char *raster_path) {
    const char *own = hic_extension_of(raster_path);
    extension_list list = {.count = 1};
    derive_extension(raster_path, list.names[0]);
    if (*own)
        add_extension(&list, own, "w");
    if (strncasecmp(own, ".jp", 3) == 0)
        add_extension(&list, ".jpw", "");
    add_extension(&list, ".wld", "");
    return list;
}

char *host_find_world_file(const char *raster_path, const host_listing *listing) {
    const extension_list extensions = world_file_extensions(raster_path);
    char *found = NULL;
    for (size_t i = 0; !found && i < extensions.count; i++)
        found = find_sibling(raster_path, extensions.names[i], listing);
    return found;
}

char *host_find_mapinfo_table(const char *raster_path, const host_listing *listing) {
    return find_sibling(raster_path, MAPINFO_EXTENSION, listing);
}

bool host_is_world_file_name(const char *path) {
    static const char *const rasters[] = {"a.tif", "a.tiff", "a.png", "a.jpg", "a.jpeg"};
    const char *own = hic_extension_of(path);
    for (size_t i = 0; i < sizeof rasters / sizeof *rasters; i++) {
        const extension_list extensions = world_file_extensions(rasters[i]);
        for (size_t k = 0; k < extensions.count; k++)
            if (strcasecmp(own, extensions.names[k]) == 0)
                return true;
    }
    return strcasecmp(own, MAPINFO_EXTENSION) == 0;
}

#include "sidecars/sidecars.h"

#include "files/input.h"
#include "files/paths.h"
#include "geo/crs_items.h"
#include "host_common/sidecars.h"
#include "host_common/world_files.h"
#include "libhic/base/platform/files.h"
#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/threads.h"
#include "sidecars/arcinfo_projection.h"
#include "sidecars/aux_xml.h"
#include "sidecars/mapinfo_table.h"
#include "sidecars/world_file.h"
#include "support/errors.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

bool is_sidecar_name(const char *path) {
    static const char *const others[] = {".prj", ".xml", ".aux", ".qml", NULL};
    const char *suffix;
    for (size_t i = 0; (suffix = host_sidecar_suffix(HOST_SIDECARS_ALL, i)); i++)
        if (has_extension(path, suffix))
            return true;
    return host_is_world_file_name(path) || has_any_extension(path, others);
}

/* The last folder's listing is kept, or a batch would list its folder for every file. */
static hic_mutex listing_lock = HIC_MUTEX_INIT;

static const host_listing *listing_beside(const char *path) {
    static char *listed_folder;
    static host_listing listing;
    char *folder = hic_path_beside(path, ".");
    if (!folder || !listed_folder || strcmp(folder, listed_folder) != 0) {
        host_free_listing(&listing);
        if (folder)
            (void)host_list_folder(folder, &listing);
    }
    free(listed_folder);
    listed_folder = folder;
    return &listing;
}

typedef char *finder(const char *raster_path, const host_listing *listing);

static char *find_with(finder *find, const char *raster_path) {
    if (is_stream(raster_path))
        return NULL;
    hic_mutex_lock(&listing_lock);
    char *found = find(raster_path, listing_beside(raster_path));
    hic_mutex_unlock(&listing_lock);
    return found;
}

/* `ending` follows the raster's extension, or else replaces it. To be freed; NULL for no file. */
static char *find_sidecar(const char *raster_path, const char *ending, bool follows) {
    char *name = follows ? format_text("%s%s", raster_path, ending)
                         : hic_with_extension(raster_path, ending);
    char *found = NULL;
    if (name && !is_stream(raster_path)) {
        hic_mutex_lock(&listing_lock);
        found = host_find_in_any_case(listing_beside(raster_path), name);
        hic_mutex_unlock(&listing_lock);
    }
    free(name);
    return found;
}

/* Frees the path, which may be NULL. */
static void warn_of_file(char *path, const char *remark) {
    if (path)
        warning("%s %s", path, remark);
    free(path);
}

void sidecars_warn_of_world_file(const char *raster_path, const char *remark) {
    warn_of_file(find_with(host_find_world_file, raster_path), remark);
}

void sidecars_warn_of_edits(const char *hic_path) {
    const char *suffix;
    for (size_t i = 0; (suffix = host_sidecar_suffix(HOST_SIDECARS_EDITS, i)); i++)
        warn_of_file(find_sidecar(hic_path, suffix, true), HOST_SIDECAR_IS_UNREAD);
}

void sidecars_warn_of_stale(const char *raster_path) {
    const unsigned kinds = HOST_SIDECARS_EDITS | HOST_SIDECARS_OVERVIEWS;
    const char *suffix;
    for (size_t i = 0; !is_stream(raster_path) && (suffix = host_sidecar_suffix(kinds, i)); i++) {
        /* By the exact name: a batch's listing is that of the inputs' folder. */
        char *path = format_text("%s%s", raster_path, suffix);
        if (path && hic_is_regular_file(path))
            warning("%s %s", path, HOST_SIDECAR_IS_STALE);
        free(path);
    }
}

hic_status sidecars_read_transform(const char *raster_path, bool is_tiff, hic_image *image,
                                   hic_error *error) {
    char *world_file = find_with(host_find_world_file, raster_path);
    char *table = is_tiff || !world_file ? find_with(host_find_mapinfo_table, raster_path) : NULL;
    bool is_read = false;
    hic_status status = table ? mapinfo_table_read(table, image, &is_read, error) : HIC_OK;
    if (status == HIC_OK && world_file && !is_read)
        status = world_file_read(world_file, image, error);
    free(world_file);
    free(table);
    return status;
}

static void warn_of_unread(const char *raster_path) {
    static const char *const following[] = {".msk", ".vat.dbf", ".aux"};
    static const char *const replacing[] = {".aux", ".map", ".rpb", ".rpc", "_rpc.txt"};
    static const char remark[] = "is not read, so what it adds to the raster is left out";
    for (size_t i = 0; i < COUNT_OF(following); i++)
        warn_of_file(find_sidecar(raster_path, following[i], true), remark);
    for (size_t i = 0; i < COUNT_OF(replacing); i++)
        warn_of_file(find_sidecar(raster_path, replacing[i], false), remark);
}

/* Why a .prj file is not to be taken for the raster's CRS, or NULL. */
static const char *obstacle_to_projection_file(const char *path, const hic_image *image) {
    if (hic_image_find_item(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS))
        return "the raster has a CRS already";
    if (!hic_image_geotransform(image, (double[6]){0}))
        return "the raster has no geotransform";
    char *shapefile = find_sidecar(path, ".shp", false);
    const char *obstacle = shapefile ? "it may belong to the shapefile of that name" : NULL;
    free(shapefile);
    return obstacle;
}

static hic_status set_arcinfo_crs(const char *text, hic_image *image, const char **obstacle,
                                  hic_error *error) {
    const int code = arcinfo_epsg_code(text);
    if (!code) {
        *obstacle = "of ArcInfo's old format, only UTM and geographic coordinates on NAD27, NAD83, "
                    "WGS72 and WGS84 are known";
        return HIC_OK;
    }
    char name[NUMBER_TEXT_NBYTES];
    (void)snprintf(name, sizeof name, "EPSG:%d", code);
    return crs_items_set(image, name, false, error);
}

/* GDAL ignores this file, so one that cannot be used is no reason to fail. */
static hic_status read_projection_file(const char *path, hic_image *image, hic_error *error) {
    const char *obstacle = obstacle_to_projection_file(path, image);
    char *definition = NULL;
    hic_status status = obstacle ? HIC_OK : read_text_file(path, &definition, error);
    if (definition)
        status = is_arcinfo_projection(definition)
                     ? set_arcinfo_crs(definition, image, &obstacle, error)
                     : crs_items_set(image, definition, false, error);
    free(definition);
    if (status == HIC_ERROR_OPTION || status == HIC_ERROR_DAMAGED)
        obstacle = "it holds no CRS that PROJ knows";
    else
        TRY(status);
    if (obstacle)
        warning("%s is not read: %s; hic edit --crs sets a CRS", path, obstacle);
    return HIC_OK;
}

hic_status sidecars_read_edits(const char *raster_path, hic_image *image, hic_error *error) {
    warn_of_unread(raster_path);
    char *path = find_sidecar(raster_path, ".aux.xml", true);
    hic_status status = path ? aux_xml_read(path, image, error) : HIC_OK;
    free(path);
    TRY(status);
    path = find_sidecar(raster_path, ".prj", false);
    status = path ? read_projection_file(path, image, error) : HIC_OK;
    free(path);
    return status;
}

#include "metadata/foreign_source.h"

#include "host_common/metadata.h"
#include "host_common/profiles/tiff_fields.h"
#include "host_common/world_files.h"
#include "libhic/base/platform/files.h"
#include "libhic/base/platform/memory.h"
#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/threads.h"

#include <stdlib.h>
#include <string.h>

#define ADVICE "; gdal_translate or hic encode keeps it"

static bool has_near_start(const uint8_t *data, size_t nbytes, const char *mark) {
    enum { SEARCHED_NBYTES = 64 << 10 };
    const size_t length = strlen(mark);
    for (size_t at = 0; at + length <= nbytes && at < SEARCHED_NBYTES; at++)
        if (memcmp(data + at, mark, length) == 0)
            return true;
    return false;
}

static bool holds_georeferencing(const uint8_t *data, size_t nbytes) {
    /* Pixel scale, tie points, transformation, GeoTIFF's keys, and RPCs. */
    static const uint16_t tags[] = {33550, 33922, 34264, 34735, 50844};
    for (size_t i = 0; i < sizeof tags / sizeof *tags; i++)
        if (host_tiff_has_tag(data, nbytes, tags[i]))
            return true;
    /* The boxes of GeoJP2 and GMLJP2. */
    return nbytes > 8 && memcmp(data + 4, "jP  ", 4) == 0 &&
           (has_near_start(data, nbytes, "uuid\xb1\x4b\xf8\xbd") ||
            has_near_start(data, nbytes, "gml.data"));
}

static void note_lost_samples(coder_context *context, const char *path, const uint8_t *tiff,
                              size_t nbytes) {
    enum { BAND_COUNT_TAG = 277, SAMPLE_FORMAT_TAG = 339, SIGNED_FORMAT = 2 };
    const unsigned band_count = (unsigned)host_tiff_number(tiff, nbytes, BAND_COUNT_TAG, 0);
    if (host_tiff_number(tiff, nbytes, SAMPLE_FORMAT_TAG, 0) == SIGNED_FORMAT)
        coder_note_loss(context, "the sign of the samples of %s is dropped" ADVICE, path);
    if (band_count > (context->image->colorspace == CMYKColorspace ? 5u : 4u))
        coder_note_loss(context,
                        "only a picture of the %u bands of %s is stored; GDAL or hic "
                        "keeps the samples",
                        band_count, path);
}

static void look_inside(coder_context *context, const char *path) {
    enum { GDAL_METADATA_TAG = 42112, GDAL_NODATA_TAG = 42113 };
    size_t nbytes;
    uint8_t *data = hic_map_path(path, &nbytes);
    if (!data)
        return;
    if (holds_georeferencing(data, nbytes))
        coder_note_loss(context, "the georeferencing of %s is dropped" ADVICE, path);
    if (host_tiff_has_tag(data, nbytes, GDAL_NODATA_TAG))
        coder_note_loss(context, "the nodata value of %s is dropped" ADVICE, path);
    if (host_tiff_has_tag(data, nbytes, GDAL_METADATA_TAG))
        coder_note_loss(context,
                        "GDAL's metadata in %s, with any scale, offset and unit, is dropped" ADVICE,
                        path);
    note_lost_samples(context, path, data, nbytes);
    hic_unmap_file(data, nbytes);
}

static void note_sidecar(coder_context *context, char *path, const char *content) {
    if (path)
        coder_note_loss(context, "the %s in %s is dropped" ADVICE, content, path);
    free(path);
}

static bool is_tag_of_statistics(const uint8_t *tag, size_t nbytes) {
    static const char item[] = "<MDI key=\"" HOST_STATISTICS_PREFIX;
    static const char *const starts[] = {
        "</",    "<PAMDataset>", "<PAMRasterBand ",    "<Metadata>",  item,
        "<Hist", "<BucketCount", "<IncludeOutOfRange", "<Approximate"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (strlen(starts[i]) <= nbytes && memcmp(tag, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

/* QGIS leaves such an .aux.xml file beside most rasters that it shows. */
static bool holds_only_statistics(const char *path) {
    size_t nbytes;
    uint8_t *text = hic_map_path(path, &nbytes);
    if (!text)
        return false;
    size_t at = 0;
    while (at < nbytes && (text[at] != '<' || is_tag_of_statistics(text + at, nbytes - at)))
        at++;
    hic_unmap_file(text, nbytes);
    return at == nbytes;
}

static void look_beside(coder_context *context, const char *path, const host_listing *listing) {
    char name[MaxTextExtent];
    note_sidecar(context, host_find_world_file(path, listing), "georeferencing");
    note_sidecar(context, host_find_mapinfo_table(path, listing), "georeferencing");
    FormatLocaleString(name, sizeof name, "%s.aux.xml", path);
    char *edits = host_find_in_any_case(listing, name);
    if (edits && holds_only_statistics(edits))
        free(edits);
    else
        note_sidecar(context, edits, "georeferencing or metadata");
    FormatLocaleString(name, sizeof name, "%s.msk", path);
    note_sidecar(context, host_find_in_any_case(listing, name), "mask");
}

/*
 * Listing a large folder for each of its files would take longer than coding them, so the last
 * listing serves for a second. Names in the usual letter case are found without it.
 */
static hic_mutex lock = HIC_MUTEX_INIT;
static host_listing listing;
static char listed_folder[MaxTextExtent];
static time_t listed_time;

static void list_folder_of(const char *path) {
    char *folder = hic_path_beside(path, ".");
    if (folder && (strcmp(folder, listed_folder) != 0 || listed_time != time(NULL))) {
        host_free_listing(&listing);
        (void)host_list_folder(folder, &listing);
        CopyMagickString(listed_folder, folder, sizeof listed_folder);
        listed_time = time(NULL);
    }
    free(folder);
}

void foreign_source_note_losses(coder_context *context) {
    if (LocaleCompare(context->image->magick, "HIC") == 0)
        return;
    char path[MaxTextExtent];
    coder_source_path(context, path);
    if (!hic_is_regular_file(path))
        return;
    look_inside(context, path);
    hic_mutex_lock(&lock);
    list_folder_of(path);
    look_beside(context, path, &listing);
    hic_mutex_unlock(&lock);
}

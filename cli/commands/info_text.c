#include "commands/file_summary.h"

#include "support/colour_interpretation.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <inttypes.h>
#include <string.h>

#define LABEL "%-14s"

static void print_fidelity(const hic_file_info *file) {
    printf(LABEL "%s", "Fidelity:", file->is_lossy ? "lossy" : "lossless");
    if (file->is_lossy)
        printf(", largest error %g", file->largest_error);
    if (file->error_bound > 0)
        printf(", bound %g", file->error_bound);
    if (file->background_bound > 0)
        printf(", background bound %g", file->background_bound);
    putchar('\n');
}

/* The first quoted text of a WKT is the name of its CRS. */
static void print_crs(const char *label, const char *wkt) {
    const char *quote = wkt ? strchr(wkt, '"') : NULL;
    if (!quote)
        return;
    char name[128];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(quote + 1, "\""), quote + 1);
    printf(LABEL, label);
    print_safely(stdout, name);
    putchar('\n');
}

static void print_georeferencing(const hic_image *image) {
    double transform[6];
    print_crs("CRS:", host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_CRS));
    if (hic_image_geotransform(image, transform)) {
        printf(LABEL "%.15g, %.15g\n", "Origin:", transform[0], transform[3]);
        printf(LABEL "%.15g, %.15g\n", "Pixel size:", transform[1], transform[5]);
        if (transform[2] != 0 || transform[4] != 0)
            printf(LABEL "%.15g, %.15g\n", "Rotation:", transform[2], transform[4]);
    }
    if (hic_image_gcps(image, NULL, 0))
        printf(LABEL "%zu\n", "GCPs:", hic_image_gcps(image, NULL, 0));
    print_crs("GCP CRS:", host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_GCP_CRS));
}

/* Adds an item of the band to its line, where it has one. */
static void print_item(const hic_image *image, uint32_t band, const char *key, const char *title) {
    const char *text = host_item_text(image, band, HIC_DOMAIN, key);
    if (!text)
        return;
    printf(", %s", title);
    print_safely(stdout, text);
}

static void print_band(const file_summary *found, uint32_t band) {
    const size_t colour_count = hic_image_palette(found->image, band, NULL, 0);
    const nodata_text nodata = format_nodata(found->image, band);
    HIC_STRUCT(hic_statistics, statistics);
    char label[32];
    (void)snprintf(label, sizeof label, "Band %u:", band + 1);
    printf(LABEL, label);
    print_safely(stdout, colour_interpretation_name(found->image, band));
    print_item(found->image, band, HIC_KEY_NAME, "");
    if (colour_count)
        printf(", %zu colours%s", colour_count,
               hic_image_find_item(found->image, band, HIC_DOMAIN, HIC_KEY_BLENDS) ? " with blends"
                                                                                   : "");
    if (nodata.text[0])
        printf(", nodata %s", nodata.text);
    if (hic_reader_statistics(found->reader, band, &statistics))
        printf(", from %g to %g", statistics.minimum, statistics.maximum);
    print_item(found->image, band, HIC_KEY_SCALE, "scale ");
    print_item(found->image, band, HIC_KEY_OFFSET, "offset ");
    print_item(found->image, band, HIC_KEY_UNIT, "unit ");
    putchar('\n');
}

/* A tile that is always decoded whole has all its bytes in its coarsest level. */
static void print_level(const file_summary *found, uint32_t level) {
    const level_total *levels = found->levels;
    printf("%-14u %10u %10u %14" PRIu64, level, levels[level].size.width, levels[level].size.height,
           levels[level].nbytes);
    uint32_t holder = level;
    while (!levels[holder].nbytes && holder + 1 < found->file.level_count &&
           levels[holder + 1].size.tile_span < levels[holder].size.tile_span)
        holder++;
    if (holder != level && levels[holder].nbytes)
        printf("  (stored with level %u)", holder);
    putchar('\n');
}

static void print_totals(const file_summary *found) {
    printf("\n%-14s %10s %10s %14s\n", "Level", "Width", "Height", "Bytes");
    for (uint32_t i = 0; i < found->file.level_count; i++)
        print_level(found, i);
    printf("%-36s %14" PRIu64 "\n", "header and index", found->file.header_nbytes);
    printf("\n%-25s %10s %14s\n", "Method", "Tiles", "Bytes");
    for (size_t i = 0; i < found->method_count; i++)
        printf("%-25s %10" PRIu64 " %14" PRIu64 "\n", found->methods[i].name,
               found->methods[i].tile_count, found->methods[i].nbytes);
}

void print_summary_as_text(const file_summary *found) {
    const hic_image *image = found->image;
    const uint32_t width = hic_image_width(image), height = hic_image_height(image);
    const uint32_t band_count = hic_image_band_count(image);
    printf(LABEL, "File:");
    print_safely(stdout, found->path);
    printf(", HIC version %u\n", found->file.format_version);
    printf(LABEL "%u x %u pixels, %u band%s of %s\n", "Raster:", width, height, band_count,
           band_count == 1 ? "" : "s", hic_sample_type_name(hic_image_sample_type(image)));
    printf(LABEL "%" PRIu64 " bytes, %.3f bits per sample\n", "Size:", found->file.actual_nbytes,
           8 * (double)found->file.expected_nbytes / width / height / band_count);
    print_fidelity(&found->file);
    printf(LABEL "%u x %u, overviews by %s%s\n", "Tiles:", found->file.tile_size,
           found->file.tile_size, found->file.resampling,
           found->file.stores_bands_apart ? ", bands stored apart" : "");
    print_georeferencing(image);
    if (hic_image_mask_count(image))
        printf(LABEL "%u\n", "Masks:", hic_image_mask_count(image));
    for (uint32_t band = 0; band < band_count; band++)
        print_band(found, band);
    print_totals(found);
}

/* The entry for libFuzzer into the parsers of the hic command. HIC_FUZZ_TARGET names one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host_common/profiles.h"
#include "libhic/base/platform/files.h"
#include "sidecars/arcinfo_projection.h"
#include "sidecars/aux_xml.h"
#include "sidecars/mapinfo_table.h"
#include "sidecars/world_file.h"
#include "support/errors.h"
#include "tiff/file.h"
#include "tiff/gdal_metadata.h"
#include "tiff/profiles.h"

static hic_status read_mapinfo_table(const char *path, hic_image *image, hic_error *error) {
    return mapinfo_table_read(path, image, &(bool){false}, error);
}

static hic_status read_arcinfo_projection(const char *path, hic_image *image, hic_error *error) {
    (void)image;
    char *text;
    TRY(read_text_file(path, &text, error));
    if (arcinfo_epsg_code(text) && !is_arcinfo_projection(text))
        abort();
    free(text);
    return HIC_OK;
}

/* It lasts until the next call. */
static TIFF *empty_tiff(void) {
    static TIFF *tiff;
    static int file;
    if (tiff) {
        TIFFClose(tiff);
        hic_close(file);
    }
    file = hic_open_nameless(".");
    tiff = tiff_create(file, "fuzz.tif", false);
    if (!tiff)
        abort();
    return tiff;
}

/* The file has the text of the tag. What is read from it is written to the tag again. */
static hic_status read_gdal_metadata(const char *path, hic_image *image, hic_error *error) {
    TIFF *tiff = empty_tiff();
    char *text;
    TRY(read_text_file(path, &text, error));
    if (!TIFFSetField(tiff, TIFFTAG_GDAL_METADATA, text))
        abort();
    free(text);
    TRY(gdal_metadata_read(tiff, image, error));
    return gdal_metadata_write(tiff, image, error);
}

/* The file has a profile as a PNG's text holds it, and a TIFF gets its fields as EXIF. */
static hic_status read_raw_profile(const char *path, hic_image *image, hic_error *error) {
    char *text;
    TRY(read_text_file(path, &text, error));
    const hic_status status =
        host_set_profile(image, HOST_PROFILE_EXIF, text, host_decode_raw_profile(text), error);
    free(text);
    TRY(status);
    return tiff_profiles_write(empty_tiff(), image, error);
}

typedef hic_status (*parser)(const char *path, hic_image *image, hic_error *error);

static parser parser_named(const char *name) {
    static const struct {
        const char *name;
        parser read;
    } parsers[] = {{"arcinfo_projection", read_arcinfo_projection},
                   {"aux_xml", aux_xml_read},
                   {"gdal_metadata", read_gdal_metadata},
                   {"mapinfo_table", read_mapinfo_table},
                   {"raw_profile", read_raw_profile},
                   {"world_file", world_file_read}};
    for (size_t i = 0; name && i < COUNT_OF(parsers); i++)
        if (strcmp(name, parsers[i].name) == 0)
            return parsers[i].read;
    (void)fputs("HIC_FUZZ_TARGET names no parser\n", stderr);
    _Exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t nbytes);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t nbytes) {
    const parser read = parser_named(getenv("HIC_FUZZ_TARGET"));
    int file;
    char *path = hic_create_beside("input", &file);
    hic_image *image = NULL;
    hic_error error;
    if (!path || !hic_write_all(file, data, nbytes) || !hic_close(file) ||
        hic_image_new(9, 7, 3, (hic_sample_type)(1 + nbytes % HIC_CFLOAT64), &image, &error) !=
            HIC_OK)
        abort();
    read(path, image, &error);
    hic_image_free(image);
    hic_remove_file(path);
    free(path);
    return 0;
}

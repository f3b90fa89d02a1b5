#include "support/libtiff.h"

#include "libhic/base/platform/threads.h"
#include "support/errors.h"

#include <string.h>
#include <xtiffio.h>

static _Thread_local char first_error[256], lost_tags[1024];
static TIFFExtendProc next_extender;

static void on_error(const char *module, const char *format, va_list arguments) {
    (void)module;
    if (!first_error[0])
        (void)vsnprintf(first_error, sizeof first_error, format, arguments);
}

/* libtiff drops a tag that it cannot read, and says 'Cause "Name"; tag ignored'. */
static void note_lost_tag(const char *message) {
    const char *name = strchr(message, '"'), *end = strstr(message, "; tag ignored");
    const size_t length = strlen(lost_tags);
    if (name && end && name < end)
        (void)snprintf(lost_tags + length, sizeof lost_tags - length, "%s%.*s", length ? ", " : "",
                       (int)(end - name), name);
}

/* Most warnings are about harmless tags. With these, a codec goes on and makes pixels up. */
static void on_warning(const char *module, const char *format, va_list arguments) {
    static const char *const signs_of_damage[] = {
        "Premature",  "Corrupt JPEG",         "Improper JPEG strip/tile size",
        "Discarding", "Terminating PackBits", "Line length mismatch"};
    char message[sizeof first_error];
    (void)module;
    (void)vsnprintf(message, sizeof message, format, arguments);
    note_lost_tag(message);
    for (size_t i = 0; i < COUNT_OF(signs_of_damage) && !first_error[0]; i++)
        if (strstr(message, signs_of_damage[i]))
            memcpy(first_error, message, sizeof first_error);
}

static void add_gdal_tags(TIFF *tiff) {
    static const TIFFFieldInfo fields[] = {
        {TIFFTAG_GDAL_METADATA, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "GDALMetadata"},
        {TIFFTAG_GDAL_NODATA, -1, -1, TIFF_ASCII, FIELD_CUSTOM, true, false, "GDALNoDataValue"},
        {TIFFTAG_RPCCOEFFICIENT, -1, -1, TIFF_DOUBLE, FIELD_CUSTOM, true, true, "RPCCoefficient"},
    };
    TIFFMergeFieldInfo(tiff, fields, COUNT_OF(fields));
    if (next_extender)
        next_extender(tiff);
}

static void start_once(void) {
    XTIFFInitialize();
    next_extender = TIFFSetTagExtender(add_gdal_tags);
    TIFFSetErrorHandler(on_error);
    TIFFSetWarningHandler(on_warning);
}

void tiff_library_start(void) {
    static hic_mutex lock = HIC_MUTEX_INIT;
    static bool is_started;
    hic_mutex_lock(&lock);
    if (!is_started)
        start_once();
    is_started = true;
    hic_mutex_unlock(&lock);
}

void tiff_clear_errors(void) { first_error[0] = lost_tags[0] = '\0'; }

const char *tiff_lost_tags(void) { return lost_tags; }

const char *tiff_first_error(void) { return first_error[0] ? first_error : NULL; }

const char *tiff_cause(void) { return first_error[0] ? first_error : "libtiff gives no reason"; }

hic_status tiff_check_tag(int is_set, const char *name, hic_error *error) {
    return is_set ? HIC_OK : bad_data(error, "a TIFF cannot hold this %s: %s", name, tiff_cause());
}

const char *tiff_text(TIFF *tiff, uint32_t tag) {
    const char *text;
    return TIFFGetField(tiff, tag, &text) ? text : NULL;
}

size_t tiff_doubles(TIFF *tiff, uint32_t tag, const double **values) {
    /* The type of the count is up to whoever defined the tag first: libtiff, libgeotiff or we. */
    uint16_t short_count = 0;
    uint32_t long_count = 0;
    const bool is_long = TIFFFieldReadCount(TIFFFieldWithTag(tiff, tag)) == TIFF_VARIABLE2;
    if (!TIFFGetField(tiff, tag, is_long ? (void *)&long_count : (void *)&short_count, values))
        return 0;
    return is_long ? long_count : short_count;
}

hic_status tiff_set_doubles(TIFF *tiff, uint32_t tag, const double *values, size_t count,
                            hic_error *error) {
    const char *name = TIFFFieldName(TIFFFieldWithTag(tiff, tag));
    if (count > UINT16_MAX)
        return bad_data(error, "%zu numbers are too many for a TIFF's %s", count, name);
    return tiff_check_tag(TIFFSetField(tiff, tag, (int)count, values), name, error);
}

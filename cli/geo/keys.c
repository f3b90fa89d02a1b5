#include "geo/keys.h"

#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"

#include <geo_tiffp.h>
#include <stdlib.h>
#include <string.h>
#include <xtiffio.h>

/* Items of HIC_DOMAIN: two lists of numbers and a text. */
#define KEY_DIRECTORY GEO_KEYS_ITEM_PREFIX "keys"
#define KEY_DOUBLES GEO_KEYS_ITEM_PREFIX "doubles"
#define KEY_ASCII GEO_KEYS_ITEM_PREFIX "ascii"

/* The directory has a header and then a row for each key, all of this many shorts. */
enum { ROW_LENGTH = 4, HEADER_KEY_COUNT = 3 };

typedef struct key_tags {
    const uint16_t *directory;
    const double *doubles;
    const char *ascii;
    size_t directory_count, double_count;
} key_tags;

static void ignore_log(GTIF *keys, int level, const char *format, ...) {
    (void)keys, (void)level, (void)format;
}

static hic_status load(geo_keys *set, key_tags tags, hic_error *error) {
    *set = (geo_keys){.tags = ST_Create()};
    if (!set->tags)
        return no_memory(error);
    /* libgeotiff takes the header's word for the directory's length. */
    if (tags.directory_count &&
        (tags.directory_count < ROW_LENGTH || tags.double_count > UINT16_MAX ||
         tags.directory_count / ROW_LENGTH <= tags.directory[HEADER_KEY_COUNT]))
        return HIC_OK;
    if (tags.directory_count)
        ST_SetKey(set->tags, TIFFTAG_GEOKEYDIRECTORY, (int)tags.directory_count, STT_SHORT,
                  (void *)tags.directory);
    if (tags.double_count)
        ST_SetKey(set->tags, TIFFTAG_GEODOUBLEPARAMS, (int)tags.double_count, STT_DOUBLE,
                  (void *)tags.doubles);
    if (tags.ascii)
        ST_SetKey(set->tags, TIFFTAG_GEOASCIIPARAMS, 0, STT_ASCII, (void *)tags.ascii);
    TIFFMethod methods;
    GTIFSetSimpleTagsMethods(&methods);
    set->keys = GTIFNewWithMethodsEx(set->tags, &methods, ignore_log, NULL);
    return HIC_OK;
}

static size_t find_tag(const geo_keys *set, int tag, const void **data) {
    int count = 0;
    void *found = NULL;
    ST_GetKey(set->tags, tag, &count, NULL, &found);
    *data = found;
    return count;
}

static key_tags tags_of(const geo_keys *set) {
    const void *directory, *doubles, *ascii;
    const size_t directory_count = find_tag(set, TIFFTAG_GEOKEYDIRECTORY, &directory);
    const size_t double_count = find_tag(set, TIFFTAG_GEODOUBLEPARAMS, &doubles);
    find_tag(set, TIFFTAG_GEOASCIIPARAMS, &ascii);
    return (key_tags){directory, doubles, ascii, directory_count, double_count};
}

hic_status geo_keys_new(geo_keys *set, hic_error *error) {
    TRY(load(set, (key_tags){0}, error));
    return set->keys ? HIC_OK : no_memory(error);
}

void geo_keys_free(geo_keys *set) {
    if (set->keys)
        GTIFFree(set->keys);
    if (set->tags)
        ST_Destroy(set->tags);
    *set = (geo_keys){0};
}

hic_status geo_keys_from_tiff(geo_keys *set, TIFF *tiff, hic_error *error) {
    key_tags tags = {.ascii = tiff_text(tiff, TIFFTAG_GEOASCIIPARAMS)};
    uint16_t count;
    if (TIFFGetField(tiff, TIFFTAG_GEOKEYDIRECTORY, &count, &tags.directory))
        tags.directory_count = count;
    tags.double_count = tiff_doubles(tiff, TIFFTAG_GEODOUBLEPARAMS, &tags.doubles);
    return load(set, tags, error);
}

hic_status geo_keys_to_tiff(const geo_keys *set, TIFF *tiff, hic_error *error) {
    if (geo_key_count(set) == 0)
        return HIC_OK;
    TRY(tiff_check_tag(GTIFWriteKeys(set->keys), "CRS", error));
    const key_tags tags = tags_of(set);
    if (tags.double_count)
        TRY(tiff_set_doubles(tiff, TIFFTAG_GEODOUBLEPARAMS, tags.doubles, tags.double_count,
                             error));
    return tiff_check_tag(
        TIFFSetField(tiff, TIFFTAG_GEOKEYDIRECTORY, (int)tags.directory_count, tags.directory) &&
            (!tags.ascii || TIFFSetField(tiff, TIFFTAG_GEOASCIIPARAMS, tags.ascii)),
        "CRS", error);
}

/* Returns the item's numbers, to be freed; NULL where memory ran out. */
static double *item_list(const hic_image *image, const char *key, size_t *count) {
    const char *text = host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, key);
    *count = text ? parse_numbers(text, NULL, 0) : 0;
    double *values = calloc(*count + 1, sizeof *values);
    if (text && values)
        parse_numbers(text, values, *count);
    return values;
}

hic_status geo_keys_from_items(geo_keys *set, const hic_image *image, hic_error *error) {
    key_tags tags = {.ascii = host_item_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_ASCII)};
    double *numbers = item_list(image, KEY_DIRECTORY, &tags.directory_count);
    double *doubles = item_list(image, KEY_DOUBLES, &tags.double_count);
    uint16_t *directory = calloc(tags.directory_count + 1, sizeof *directory);
    const bool has_memory = numbers && doubles && directory;
    for (size_t i = 0; has_memory && i < tags.directory_count; i++)
        directory[i] = numbers[i] >= 0 && numbers[i] <= UINT16_MAX ? (uint16_t)numbers[i] : 0;
    tags.directory = directory;
    tags.doubles = doubles;
    const hic_status status = has_memory ? load(set, tags, error) : no_memory(error);
    free(numbers);
    free(doubles);
    free(directory);
    return status;
}

hic_status geo_keys_to_items(const geo_keys *set, hic_image *image, hic_error *error) {
    const key_tags tags = tags_of(set);
    if (tags.double_count)
        TRY(set_numbers(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_DOUBLES, tags.doubles,
                        tags.double_count, error));
    if (tags.ascii)
        TRY(hic_image_set_text(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_ASCII, tags.ascii, error));
    double *numbers = calloc(tags.directory_count + 1, sizeof *numbers);
    if (!numbers)
        return no_memory(error);
    for (size_t i = 0; i < tags.directory_count; i++)
        numbers[i] = tags.directory[i];
    const hic_status status = set_numbers(image, HIC_WHOLE_IMAGE, HIC_DOMAIN, KEY_DIRECTORY,
                                          numbers, tags.directory_count, error);
    free(numbers);
    return status;
}

int geo_key_count(const geo_keys *set) {
    int count = 0;
    if (set->keys)
        GTIFDirectoryInfo(set->keys, NULL, &count);
    return count;
}

unsigned geo_key_short(const geo_keys *set, geokey_t key) {
    unsigned short value;
    return GTIFKeyGetSHORT(set->keys, key, &value, 0, 1) == 1 ? value : 0;
}

unsigned geo_key_code(const geo_keys *set, geokey_t key) {
    const unsigned value = geo_key_short(set, key);
    return value == KvUserDefined ? 0 : value;
}

geo_text geo_key_text(const geo_keys *set, geokey_t key) {
    geo_text value = {""};
    GTIFKeyGetASCII(set->keys, key, value.text, sizeof value.text);
    return value;
}

void geo_key_set_code(geo_keys *set, geokey_t key, unsigned code) {
    GTIFKeySet(set->keys, key, TYPE_SHORT, 1, code ? code : KvUserDefined);
}

void geo_key_set_real(geo_keys *set, geokey_t key, double value) {
    GTIFKeySet(set->keys, key, TYPE_DOUBLE, 1, value);
}

void geo_key_set_text(geo_keys *set, geokey_t key, const char *format, ...) {
    geo_text value;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(value.text, sizeof value.text, format, arguments);
    va_end(arguments);
    GTIFKeySet(set->keys, key, TYPE_ASCII, 0, value.text);
}

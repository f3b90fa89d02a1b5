#include "host_common/profiles.h"

#include "host_common/metadata.h"
#include "host_common/profiles/exif.h"
#include "host_common/profiles/iptc.h"
#include "libhic/base/platform/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define XMP_DOMAIN "xml:XMP"
#define XMP_KEY "doc"
/* GDAL's name for a text chunk in which a PNG has a profile: name, length and bytes in hex. */
#define PNG_KEY_PREFIX "Raw_profile_type_"

const char *host_profile_name(host_profile profile) {
    static const char *const names[] = {"8BIM", "EXIF", "IPTC", "XMP"};
    return names[profile];
}

static bool is_block(const hic_item *item, host_profile profile) {
    const size_t length = strlen(PNG_KEY_PREFIX);
    if (!item->domain[0] && strncmp(item->key, PNG_KEY_PREFIX, length) == 0)
        return strcasecmp(item->key + length, host_profile_name(profile)) == 0;
    return strcmp(item->domain, HOST_MAGICK_DOMAIN) == 0 &&
           strcmp(item->key, host_profile_name(profile)) == 0;
}

size_t host_decode_raw_profile(char *text) {
    char *next = strchr(text + strspn(text, "\n"), '\n');
    const size_t nbytes = next ? strtoul(next, &next, 10) : 0;
    for (size_t i = 0; i < nbytes; i++, next += 2) {
        next += strspn(next, " \r\n");
        if (!isxdigit((unsigned char)next[0]) || !isxdigit((unsigned char)next[1]))
            return 0;
        text[i] = (char)strtoul((char[]){next[0], next[1], '\0'}, NULL, 16);
    }
    return nbytes;
}

/* `block` is empty. */
static void append_png_block(host_buffer *block, const char *text) {
    host_append_text(block, text);
    block->nbytes = block->nbytes ? host_decode_raw_profile((char *)block->data) : 0;
}

static void load_block(const hic_image *image, host_profile profile, host_buffer *block) {
    const hic_item *item = hic_image_find_item(image, HIC_WHOLE_IMAGE, XMP_DOMAIN, XMP_KEY);
    if (profile == HOST_PROFILE_XMP && item)
        host_append(block, item->value, item->value_nbytes);
    for (size_t i = 0; !block->nbytes && (item = hic_image_item(image, HIC_WHOLE_IMAGE, i)); i++)
        if (is_block(item, profile))
            (item->domain[0] ? host_append_from_base64 : append_png_block)(block, item->value);
}

bool host_is_profile_item(const hic_item *item) {
    for (host_profile profile = 0; profile < HOST_PROFILE_COUNT; profile++)
        if (is_block(item, profile))
            return true;
    return host_is_exif_item(item) || strcmp(item->domain, HOST_IPTC_DOMAIN) == 0 ||
           strcmp(item->domain, XMP_DOMAIN) == 0;
}

static size_t exif_prefix_nbytes(const void *data, size_t nbytes) {
    const size_t length = HOST_EXIF_PREFIX_NBYTES;
    return nbytes >= length && memcmp(data, HOST_EXIF_PREFIX, length) == 0 ? length : 0;
}

/* Of EXIF or IPTC. */
static hic_status set_items(hic_image *image, host_profile profile, const uint8_t *data,
                            size_t nbytes, hic_error *error) {
    if (profile == HOST_PROFILE_IPTC)
        return host_iptc_to_items(data, nbytes, image, error);
    const size_t skipped = exif_prefix_nbytes(data, nbytes);
    return host_exif_to_items(data + skipped, nbytes - skipped, true, image, error);
}

static hic_status set_block(hic_image *image, host_profile profile, const uint8_t *data,
                            size_t nbytes, hic_error *error) {
    host_buffer text = {0};
    host_append_base64(&text, data, nbytes);
    hic_status status =
        text.has_failed
            ? host_no_memory(error)
            : hic_image_set_item(image, HIC_WHOLE_IMAGE, HOST_MAGICK_DOMAIN,
                                 host_profile_name(profile), text.data, text.nbytes, error);
    free(text.data);
    if (status == HIC_OK && nbytes && profile != HOST_PROFILE_8BIM)
        status = set_items(image, profile, data, nbytes, error);
    return status;
}

hic_status host_set_profile(hic_image *image, host_profile profile, const void *data, size_t nbytes,
                            hic_error *error) {
    if (nbytes == 0)
        return HIC_OK;
    if (profile == HOST_PROFILE_XMP)
        return hic_image_set_item(image, HIC_WHOLE_IMAGE, XMP_DOMAIN, XMP_KEY, data, nbytes, error);
    const hic_status status = set_block(image, profile, data, nbytes, error);
    const uint8_t *iptc = data;
    if (status == HIC_OK && profile == HOST_PROFILE_8BIM && host_find_iptc(&iptc, &nbytes))
        return set_block(image, HOST_PROFILE_IPTC, iptc, nbytes, error);
    return status;
}

hic_status host_set_tiff_exif(hic_image *image, const void *file, size_t nbytes, hic_error *error) {
    return host_exif_to_items(file, nbytes, false, image, error);
}

static void build_block(const hic_image *image, host_profile profile, host_buffer *block) {
    if (profile == HOST_PROFILE_IPTC)
        host_iptc_from_items(image, block);
    else
        host_exif_from_items(image, block);
}

/* Replaces `block` with one made from the image's items, where those say something else. */
static hic_status follow_items(const hic_image *image, host_profile profile, host_buffer *block,
                               hic_error *error) {
    host_buffer current = {0}, original = {0};
    hic_image *unedited = NULL;
    build_block(image, profile, &current);
    hic_status status = hic_image_new(1, 1, 1, HIC_UINT8, &unedited, error);
    if (status == HIC_OK && block->nbytes)
        status = set_items(unedited, profile, block->data, block->nbytes, error);
    if (status == HIC_OK)
        build_block(unedited, profile, &original);
    block->has_failed |= current.has_failed || original.has_failed;
    /* Release 1.0 stored the block alone. */
    if (current.nbytes && (current.nbytes != original.nbytes ||
                           memcmp(current.data, original.data, current.nbytes) != 0)) {
        block->nbytes = 0;
        host_append(block, current.data, current.nbytes);
    }
    hic_image_free(unedited);
    free(current.data);
    free(original.data);
    return status;
}

hic_status host_get_profile(const hic_image *image, host_profile profile, uint8_t **data,
                            size_t *nbytes, hic_error *error) {
    host_buffer block = {0}, result = {0};
    load_block(image, profile, &block);
    hic_status status = HIC_OK;
    if (profile == HOST_PROFILE_EXIF || profile == HOST_PROFILE_IPTC)
        status = follow_items(image, profile, &block, error);
    if (profile == HOST_PROFILE_EXIF && block.nbytes &&
        !exif_prefix_nbytes(block.data, block.nbytes))
        host_append(&result, HOST_EXIF_PREFIX, HOST_EXIF_PREFIX_NBYTES);
    host_append(&result, block.data, block.nbytes);
    free(block.data);
    if (status == HIC_OK && (block.has_failed || result.has_failed))
        status = host_no_memory(error);
    if (status != HIC_OK) {
        free(result.data);
        result = (host_buffer){0};
    }
    *data = result.data;
    *nbytes = result.nbytes;
    return status;
}

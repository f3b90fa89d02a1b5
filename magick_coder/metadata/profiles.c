#include "metadata/profiles.h"

#include "host_common/profiles.h"
#include "host_common/profiles/exif.h"
#include "host_common/utf8.h"

#include <stdlib.h>
#include <string.h>

/* Those that no other host knows, as a JPEG's APP12, lie here under their names, in base64. */
#define OTHERS_DOMAIN "IMAGEMAGICK_PROFILES"

bool profiles_cover(const hic_item *item) {
    return host_is_profile_item(item) || strcmp(item->domain, OTHERS_DOMAIN) == 0;
}

/* ImageMagick itself warns of a profile that it cannot take. */
static void set_profile(coder_context *context, const char *name, const void *data, size_t nbytes) {
    if (IsOptionMember(name, GetImageOption(context->info, "profile:skip")))
        return;
    StringInfo *profile = nbytes ? BlobToStringInfo(data, nbytes) : NULL;
    if (!profile)
        return;
    SetImageProfile(context->image, name, profile AND_EXCEPTION(context->exception));
    DestroyStringInfo(profile);
}

bool profiles_read(coder_context *context, const hic_image *source) {
    for (host_profile profile = 0; profile < HOST_PROFILE_COUNT; profile++) {
        uint8_t *data;
        size_t nbytes;
        if (!coder_check(context,
                         host_get_profile(source, profile, &data, &nbytes, &context->error)))
            return false;
        set_profile(context, host_profile_name(profile), data, nbytes);
        free(data);
    }
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(source, HIC_WHOLE_IMAGE, i)); i++) {
        host_buffer block = {0};
        if (strcmp(item->domain, OTHERS_DOMAIN) == 0)
            host_append_from_base64(&block, item->value);
        set_profile(context, item->key, block.data, block.nbytes);
        free(block.data);
        if (block.has_failed)
            return coder_fail(context, ResourceLimitError, "out of memory");
    }
    item = hic_image_find_item(source, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_ICC_PROFILE);
    if (item)
        set_profile(context, "icc", item->value, item->value_nbytes);
    return true;
}

static hic_status write_profile(const char *name, const StringInfo *profile, hic_image *target,
                                hic_error *error) {
    const uint8_t *data = GetStringInfoDatum(profile);
    const size_t nbytes = GetStringInfoLength(profile);
    if (LocaleCompare(name, "icc") == 0 || LocaleCompare(name, "icm") == 0)
        return hic_image_set_item(target, HIC_WHOLE_IMAGE, HIC_DOMAIN, HIC_KEY_ICC_PROFILE, data,
                                  nbytes, error);
    /* ImageMagick lists them by name, which is the order that they must be set in. */
    for (host_profile known = 0; known < HOST_PROFILE_COUNT; known++)
        if (LocaleCompare(name, host_profile_name(known)) == 0)
            return host_set_profile(target, known, data, nbytes, error);
    host_buffer text = {0};
    host_append_base64(&text, data, nbytes);
    const hic_status status = text.has_failed
                                  ? host_no_memory(error)
                                  : hic_image_set_item(target, HIC_WHOLE_IMAGE, OTHERS_DOMAIN, name,
                                                       text.data, text.nbytes, error);
    free(text.data);
    return status;
}

/* ImageMagick makes no profile of a TIFF's EXIF, only properties. */
static bool write_exif_properties(coder_context *context, hic_image *target) {
    static const char prefix[] = "exif:";
    const Image *image = context->image;
    ResetImagePropertyIterator(image);
    for (const char *name; (name = GetNextImageProperty(image));) {
        if (LocaleNCompare(name, prefix, strlen(prefix)) != 0)
            continue;
        char key[MaxTextExtent];
        FormatLocaleString(key, sizeof key, HOST_EXIF_KEY_PREFIX "%s", name + strlen(prefix));
        const char *text = GetValueFromSplayTree(image->properties, name);
        if (text &&
            !coder_check(context, host_set_foreign_text(target, HIC_WHOLE_IMAGE, "", key, text,
                                                        strlen(text), &context->error)))
            return false;
    }
    return true;
}

bool profiles_write(coder_context *context, bool is_stripped, hic_image *target) {
    const Image *image = context->image;
    const bool is_from_tiff = LocaleNCompare(image->magick, "TIF", 3) == 0;
    if (is_from_tiff && !is_stripped && !GetImageProfile(image, "exif") &&
        !write_exif_properties(context, target))
        return false;
    ResetImageProfileIterator(image);
    for (const char *name; (name = GetNextImageProfile(image));) {
        const StringInfo *profile = GetImageProfile(image, name);
        if (profile && !coder_check(context, write_profile(name, profile, target, &context->error)))
            return false;
    }
    return true;
}

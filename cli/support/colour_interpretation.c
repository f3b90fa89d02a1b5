#include "support/colour_interpretation.h"

#include "libhic/base/platform/text.h"
#include "support/errors.h"

/* In the default domain, where GDAL keeps a name that it does not know. */
#define KEY_EXTENDED "COLOR_INTERPRETATION"

/* In the order of hic_role. */
static const char *const names[] = {"Undefined", "Gray",    "Palette", "Red",        "Green",
                                    "Blue",      "Alpha",   "Hue",     "Saturation", "Lightness",
                                    "Cyan",      "Magenta", "Yellow",  "Black",      "YCbCr_Y",
                                    "YCbCr_Cb",  "YCbCr_Cr"};

static bool find_interpretation(const char *name, hic_role *role) {
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(name, names[i]) == 0) {
            *role = (hic_role)i;
            return true;
        }
    return false;
}

const hic_item *extended_colour_interpretation(const hic_image *image, uint32_t band) {
    if (band == HIC_WHOLE_IMAGE || hic_image_role(image, band) != HIC_ROLE_UNDEFINED)
        return NULL;
    const hic_item *item = hic_image_find_item(image, band, "", KEY_EXTENDED);
    hic_role known;
    return item && item->value[0] && !find_interpretation(item->value, &known) ? item : NULL;
}

const char *colour_interpretation_name(const hic_image *image, uint32_t band) {
    const hic_item *further = extended_colour_interpretation(image, band);
    const hic_role role = hic_image_role(image, band);
    return further ? further->value : names[role < COUNT_OF(names) ? role : HIC_ROLE_UNDEFINED];
}

hic_status set_colour_interpretation(hic_image *image, uint32_t band, const char *name,
                                     hic_error *error) {
    hic_role role = HIC_ROLE_UNDEFINED;
    if (name[0] && !find_interpretation(name, &role))
        TRY(hic_image_set_text(image, band, "", KEY_EXTENDED, name, error));
    return hic_image_set_role(image, band, role, error);
}

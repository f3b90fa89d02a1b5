#include "support/roles.h"

#include "support/report.h"

#include <strings.h>

/* In the default domain, where GDAL keeps a name that it does not know. */
#define KEY_FURTHER_ROLE "COLOR_INTERPRETATION"

/* In the order of hic_role. */
static const char *const names[] = {"Undefined", "Gray",    "Palette", "Red",        "Green",
                                    "Blue",      "Alpha",   "Hue",     "Saturation", "Lightness",
                                    "Cyan",      "Magenta", "Yellow",  "Black",      "YCbCr_Y",
                                    "YCbCr_Cb",  "YCbCr_Cr"};

static bool find_role(const char *name, hic_role *role) {
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(name, names[i]) == 0) {
            *role = (hic_role)i;
            return true;
        }
    return false;
}

const hic_item *further_role(const hic_image *image, uint32_t band) {
    if (band == HIC_WHOLE_IMAGE || hic_image_role(image, band) != HIC_ROLE_UNDEFINED)
        return NULL;
    const hic_item *item = hic_image_find_item(image, band, "", KEY_FURTHER_ROLE);
    hic_role known;
    return item && item->value[0] && !find_role(item->value, &known) ? item : NULL;
}

const char *role_name(const hic_image *image, uint32_t band) {
    const hic_item *further = further_role(image, band);
    const hic_role role = hic_image_role(image, band);
    return further ? further->value : names[role < COUNT_OF(names) ? role : HIC_ROLE_UNDEFINED];
}

hic_status set_role_by_name(hic_image *image, uint32_t band, const char *name, hic_error *error) {
    hic_role role = HIC_ROLE_UNDEFINED;
    if (name[0] && !find_role(name, &role))
        TRY(hic_image_set_text(image, band, "", KEY_FURTHER_ROLE, name, error));
    return hic_image_set_role(image, band, role, error);
}

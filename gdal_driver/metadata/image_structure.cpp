#include "metadata/image_structure.h"

#include "metadata/domains.h"
#include "support/errors.h"

namespace hic_driver {

void store_image_structure(GDALDataset &source, hic_image *image) {
    for (const char *key : COPIED_STRUCTURE_KEYS)
        if (const char *value = source.GetMetadataItem(key, "IMAGE_STRUCTURE"))
            call(hic_image_set_text, image, HIC_WHOLE_IMAGE, "IMAGE_STRUCTURE", key, value);
}

/* The method is not called COMPRESSION, because rasterio fails on a name that it does not know. */
CPLStringList load_image_structure(const hic_image *image, const hic_file_info &info) {
    CPLStringList items;
    const bool has_bands_together = hic_image_band_count(image) > 1 && !info.stores_bands_apart;
    items.SetNameValue("INTERLEAVE", has_bands_together ? "PIXEL" : "BAND");
    items.SetNameValue("METHOD", info.methods);
    items.SetNameValue("OVERVIEW_RESAMPLING", info.resampling);
    items.SetNameValue("COMPRESSION_REVERSIBILITY", info.is_lossy ? "LOSSY" : "LOSSLESS");
    if (info.error_bound >= 0)
        items.SetNameValue("MAX_Z_ERROR", text_of(info.error_bound).c_str());
    if (info.background_bound >= 0)
        items.SetNameValue("BACKGROUND_MAX_Z_ERROR", text_of(info.background_bound).c_str());
    if (info.is_lossy)
        items.SetNameValue("LARGEST_ERROR", text_of(info.largest_error).c_str());
    for (const char *key : COPIED_STRUCTURE_KEYS)
        if (const hic_item *item =
                hic_image_find_item(image, HIC_WHOLE_IMAGE, "IMAGE_STRUCTURE", key))
            items.SetNameValue(key, item->value);
    return items;
}

} // namespace hic_driver

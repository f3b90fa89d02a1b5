#include "metadata/image.h"

#include "metadata/attribute_table.h"
#include "metadata/colour.h"
#include "metadata/data_types.h"
#include "metadata/domains.h"
#include "metadata/georeferencing.h"
#include "metadata/image_structure.h"
#include "metadata/masks.h"

#include <string_view>

namespace hic_driver {
namespace {

void store_band(GDALRasterBand &source, hic_image *image, uint32_t band) {
    if (const std::optional<hic_nodata> nodata = nodata_of(source))
        call(hic_image_set_nodata, image, band, *nodata);
    store_palette(source, image, band);
    if (const GDALRasterAttributeTable *table = source.GetDefaultRAT())
        store_attribute_table(*table, image, band);
    if (source.GetScale() != 1 || source.GetOffset() != 0) {
        store_text(image, band, HIC_KEY_SCALE, text_of(source.GetScale()).c_str());
        store_text(image, band, HIC_KEY_OFFSET, text_of(source.GetOffset()).c_str());
    }
    store_text(image, band, HIC_KEY_NAME, source.GetDescription());
    store_text(image, band, HIC_KEY_UNIT, source.GetUnitType());
    store_text(image, band, HIC_KEY_BITS, source.GetMetadataItem("NBITS", "IMAGE_STRUCTURE"));
    store_list(image, band, HIC_KEY_CATEGORIES, source.GetCategoryNames());
    store_metadata(source, image, band);
    store_colour_interp(source.GetColorInterpretation(), image, band);
}

hic_sample_type common_sample_type(GDALDataset &source, bool is_signed) {
    if (source.GetRasterCount() == 0)
        throw Failure(CPLE_NotSupported, "a HIC file needs at least one band");
    const auto type_of = [&](GDALRasterBand *band) {
        return sample_type_of(band->GetRasterDataType(), is_signed || has_signed_bytes(*band));
    };
    const hic_sample_type type = type_of(source.GetRasterBand(1));
    const GDALDataType first_type = source.GetRasterBand(1)->GetRasterDataType();
    for (GDALRasterBand *band : source.GetBands())
        if (type_of(band) == type && GDALDataTypeIsFloating(first_type) &&
            band->GetRasterDataType() != first_type)
            throw Failure(CPLE_NotSupported,
                          "the bands of a HIC file share one type, but only some of these have "
                          "floats of 16 bits: choose one with gdal_translate -ot");
    for (GDALRasterBand *band : source.GetBands())
        if (type_of(band) != type)
            throw Failure(CPLE_NotSupported,
                          CPLSPrintf("the bands of a HIC file share one type, but band 1 is %s and "
                                     "band %d is %s: choose one with gdal_translate -ot",
                                     hic_sample_type_name(type), band->GetBand(),
                                     hic_sample_type_name(type_of(band))));
    if (is_signed && type != HIC_INT8)
        throw Failure(CPLE_IllegalArg, "PIXELTYPE=SIGNEDBYTE applies only to samples of type Byte");
    return type;
}

template <typename Visit> void for_each_item(const hic_image *image, Visit visit) {
    for (uint32_t i = 0; i <= hic_image_band_count(image); i++) {
        const uint32_t band = i == 0 ? HIC_WHOLE_IMAGE : i - 1;
        for (size_t j = 0; const hic_item *item = hic_image_item(image, band, j); j++)
            visit(band, *item);
    }
}

bool has_item(const hic_image *image, uint32_t band, const hic_item &item) {
    const hic_item *found = hic_image_find_item(image, band, item.domain, item.key);
    return found && std::string_view(found->value, found->value_nbytes) ==
                        std::string_view(item.value, item.value_nbytes);
}

} // namespace

ImagePtr image_from_dataset(GDALDataset &source, bool is_signed) {
    auto image = make<ImagePtr>(hic_image_new, source.GetRasterXSize(), source.GetRasterYSize(),
                                source.GetRasterCount(), common_sample_type(source, is_signed));
    call(hic_image_set_mask_count, image.get(), masks_to_store(source).size());
    store_georeferencing(source, image.get());
    store_image_structure(source, image.get());
    store_metadata(source, image.get(), HIC_WHOLE_IMAGE);
    for (int band = 0; band < source.GetRasterCount(); band++)
        store_band(*source.GetRasterBand(band + 1), image.get(), band);
    store_float16(source.GetRasterBand(1)->GetRasterDataType(), image.get());
    return image;
}

ImagePtr copy_of(const hic_image *image) {
    return make<ImagePtr>(hic_image_copy, image, hic_image_width(image), hic_image_height(image));
}

void apply_changes(const hic_image *before, const hic_image *after, hic_image *target) {
    for_each_item(before, [&](uint32_t band, const hic_item &item) {
        if (!hic_image_find_item(after, band, item.domain, item.key))
            call(hic_image_set_item, target, band, item.domain, item.key, nullptr, 0);
    });
    for_each_item(after, [&](uint32_t band, const hic_item &item) {
        if (!has_item(before, band, item))
            call(hic_image_set_item, target, band, item.domain, item.key, item.value,
                 item.value_nbytes);
    });
}

bool are_alike(const hic_image *a, const hic_image *b) {
    bool is_alike = hic_image_mask_count(a) == hic_image_mask_count(b);
    for (const auto &pair : {std::pair(a, b), std::pair(b, a)})
        for_each_item(pair.first, [&](uint32_t band, const hic_item &item) {
            is_alike = is_alike && has_item(pair.second, band, item);
        });
    return is_alike;
}

} // namespace hic_driver

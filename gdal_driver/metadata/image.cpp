#include "metadata/image.h"

#include "metadata/attribute_table.h"
#include "metadata/colour.h"
#include "metadata/data_types.h"
#include "metadata/domains.h"
#include "metadata/georeferencing.h"
#include "metadata/image_structure.h"
#include "metadata/masks.h"

namespace hic_driver {
namespace {

void store_band(GDALRasterBand &source, hic_image *image, uint32_t band) {
    if (const std::optional<hic_nodata> nodata = nodata_of(source))
        call(hic_image_set_nodata, image, band, *nodata);
    if (const GDALColorTable *table = source.GetColorTable())
        store_palette(*table, image, band);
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
    return image;
}

} // namespace hic_driver

#include "description.h"

#include "georeferencing.h"
#include "metadata.h"
#include "samples.h"

#include <algorithm>

namespace hic_driver {
namespace {

/* From GDAL's 8-bit colours to libhic's 16. */
constexpr int COLOUR_SCALE = 257;

/* An item of HIC_DOMAIN, for a palette that is not RGB. */
constexpr const char *KEY_GDAL_PALETTE_MODEL = "gdal_palette_model";

static_assert(int{GCI_GrayIndex} == HIC_ROLE_GREY && int{GCI_AlphaBand} == HIC_ROLE_ALPHA &&
                  int{GCI_YCbCr_CrBand} == HIC_ROLE_RED_CHROMA,
              "roles are numbered as in GDAL");

void store_role(GDALColorInterp role, hic_image *image, uint32_t band) {
    if (is_further_role(role))
        call(hic_image_set_text, image, band, "", KEY_FURTHER_ROLE,
             GDALGetColorInterpretationName(role));
    else
        call(hic_image_set_role, image, band, static_cast<hic_role>(role));
}

void store_palette(const GDALColorTable &table, hic_image *image, uint32_t band) {
    const auto widen = [](short value) {
        return static_cast<uint16_t>(std::clamp<int>(value, 0, 255) * COLOUR_SCALE);
    };
    std::vector<hic_colour> colours(table.GetColorEntryCount());
    for (size_t i = 0; i < colours.size(); i++) {
        const GDALColorEntry &entry = *table.GetColorEntry(static_cast<int>(i));
        colours[i] = {widen(entry.c1), widen(entry.c2), widen(entry.c3), widen(entry.c4)};
    }
    call(hic_image_set_palette, image, band, colours.data(), colours.size());
    if (table.GetPaletteInterpretation() != GPI_RGB)
        store_text(image, band, KEY_GDAL_PALETTE_MODEL,
                   GDALGetPaletteInterpretationName(table.GetPaletteInterpretation()));
}

/* Many TIFF writers multiply by 256, and a file keeps a TIFF's palette as it was. */
int scale_of(const std::vector<hic_colour> &colours) {
    const auto is_shifted = [](hic_colour colour) {
        return (colour.red | colour.green | colour.blue) % 256 == 0;
    };
    return std::all_of(colours.begin(), colours.end(), is_shifted) ? 256 : COLOUR_SCALE;
}

void store_attribute_table(const GDALRasterAttributeTable &table, hic_image *image, uint32_t band) {
    const CPLXMLTreeCloser tree(table.Serialize());
    if (tree)
        store_text(image, band, HIC_KEY_ATTRIBUTE_TABLE,
                   TextPtr(CPLSerializeXMLTree(tree.get())).get());
}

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
    store_role(source.GetColorInterpretation(), image, band);
}

void store_meaning(GDALDataset &source, hic_image *image) {
    for (const char *key : MEANING_KEYS)
        if (const char *value = source.GetMetadataItem(key, "IMAGE_STRUCTURE"))
            call(hic_image_set_text, image, HIC_WHOLE_IMAGE, "IMAGE_STRUCTURE", key, value);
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

ImagePtr describe(GDALDataset &source, bool is_signed) {
    auto image = make<ImagePtr>(hic_image_new, source.GetRasterXSize(), source.GetRasterYSize(),
                                source.GetRasterCount(), common_sample_type(source, is_signed));
    call(hic_image_set_mask_count, image.get(), masks_to_store(source).size());
    store_georeferencing(source, image.get());
    store_meaning(source, image.get());
    store_metadata(source, image.get(), HIC_WHOLE_IMAGE);
    for (int band = 0; band < source.GetRasterCount(); band++)
        store_band(*source.GetRasterBand(band + 1), image.get(), band);
    return image;
}

bool has_stored_mask(GDALRasterBand &band) {
    return !(band.GetMaskFlags() & (GMF_ALL_VALID | GMF_NODATA | GMF_ALPHA));
}

std::vector<GDALRasterBand *> masks_to_store(GDALDataset &source) {
    bool is_any_stored = false, is_shared = true;
    for (GDALRasterBand *band : source.GetBands()) {
        is_any_stored = is_any_stored || has_stored_mask(*band);
        is_shared = is_shared && band->GetMaskFlags() == GMF_PER_DATASET;
    }
    std::vector<GDALRasterBand *> masks(!is_any_stored ? 0
                                        : is_shared    ? 1
                                                       : source.GetRasterCount());
    for (size_t i = 0; i < masks.size(); i++)
        masks[i] = source.GetRasterBand(static_cast<int>(i) + 1)->GetMaskBand();
    return masks;
}

GDALColorInterp load_role(const hic_image *image, uint32_t band) {
    const hic_role role = hic_image_role(image, band);
    const hic_item *name = hic_image_find_item(image, band, "", KEY_FURTHER_ROLE);
    if (role != HIC_ROLE_UNDEFINED || !name)
        return role <= HIC_ROLE_RED_CHROMA ? static_cast<GDALColorInterp>(role) : GCI_Undefined;
    const GDALColorInterp named = GDALGetColorInterpretationByName(name->value);
    return is_further_role(named) ? named : GCI_Undefined;
}

std::unique_ptr<GDALColorTable> load_palette(const hic_image *image, uint32_t band) {
    std::vector<hic_colour> colours(hic_image_palette(image, band, nullptr, 0));
    if (colours.empty())
        return nullptr;
    hic_image_palette(image, band, colours.data(), colours.size());

    GDALPaletteInterp model = GPI_RGB;
    if (const char *name = load_text(image, band, KEY_GDAL_PALETTE_MODEL))
        for (const GDALPaletteInterp other : {GPI_Gray, GPI_CMYK, GPI_HLS})
            if (EQUAL(name, GDALGetPaletteInterpretationName(other)))
                model = other;
    auto table = std::make_unique<GDALColorTable>(model);
    const int scale = scale_of(colours);
    const auto narrow = [&](uint16_t value) { return static_cast<short>(value / scale); };
    for (size_t i = 0; i < colours.size(); i++) {
        const GDALColorEntry entry{narrow(colours[i].red), narrow(colours[i].green),
                                   narrow(colours[i].blue),
                                   static_cast<short>(colours[i].alpha / COLOUR_SCALE)};
        table->SetColorEntry(static_cast<int>(i), &entry);
    }
    return table;
}

std::unique_ptr<GDALRasterAttributeTable> load_attribute_table(const hic_image *image,
                                                               uint32_t band) {
    const char *xml = load_text(image, band, HIC_KEY_ATTRIBUTE_TABLE);
    if (!xml)
        return nullptr;
    const CPLXMLTreeCloser tree(CPLParseXMLString(xml));
    auto table = std::make_unique<GDALDefaultRasterAttributeTable>();
    if (!tree || table->XMLInit(tree.get(), "") != CE_None) {
        warn("the file's attribute table is not valid, and is left out");
        return nullptr;
    }
    return table;
}

} // namespace hic_driver

#include "metadata/colour.h"

#include "metadata/domains.h"
#include "support/gdal_versions.h"

#include <algorithm>
#include <utility>

namespace hic_driver {
namespace {

/* From GDAL's 8-bit colours to libhic's 16. */
constexpr int COLOUR_SCALE = 257;

/* An item of HIC_DOMAIN, for a palette that is not RGB. */
constexpr const char *KEY_GDAL_PALETTE_MODEL = "gdal_palette_model";

static_assert(int{GCI_GrayIndex} == HIC_ROLE_GREY && int{GCI_AlphaBand} == HIC_ROLE_ALPHA &&
                  int{GCI_YCbCr_CrBand} == HIC_ROLE_RED_CHROMA,
              "hic_role is numbered as GDALColorInterp");

/* Many TIFF writers multiply by 256, and a file keeps a TIFF's palette as it was. */
int scale_of(const std::vector<hic_colour> &colours) {
    const auto is_shifted = [](hic_colour colour) {
        return (colour.red | colour.green | colour.blue) % 256 == 0;
    };
    return std::all_of(colours.begin(), colours.end(), is_shifted) ? 256 : COLOUR_SCALE;
}

std::optional<int> nodata_index_of(GDALRasterBand &band, const GDALColorTable &table) {
    int is_set = FALSE;
    const double nodata = band.GetNoDataValue(&is_set);
    if (!is_set || table.GetPaletteInterpretation() != GPI_RGB ||
        !(nodata >= 0 && nodata < table.GetColorEntryCount()))
        return std::nullopt;
    return static_cast<int>(nodata);
}

void set_alpha(GDALColorTable &table, int index, short alpha) {
    GDALColorEntry entry = *table.GetColorEntry(index);
    entry.c4 = alpha;
    table.SetColorEntry(index, &entry);
}

/* A palette that is opaque but for its nodata entry owes that to the nodata value. */
bool make_nodata_opaque(GDALRasterBand &band, GDALColorTable &table) {
    const std::optional<int> nodata = nodata_index_of(band, table);
    if (!nodata)
        return false;
    for (int i = 0; i < table.GetColorEntryCount(); i++)
        if (table.GetColorEntry(i)->c4 != (i == *nodata ? 0 : 255))
            return false;
    set_alpha(table, *nodata, 255);
    return true;
}

/* gdal_translate hands over a VRT, which has the palette as its source showed it. */
GDALRasterBand &origin_of_palette(GDALRasterBand &band, const GDALColorTable &table) {
    GDALRasterBand *origin = &band;
    for (int depth = 0; depth < MAX_VRT_DEPTH; depth++) {
        GDALRasterBand *inner = only_source_of(*origin);
        if (!inner || !inner->GetColorTable() || !table.IsSame(inner->GetColorTable()))
            break;
        origin = inner;
    }
    return *origin;
}

void store_entries(const GDALColorTable &table, hic_image *image, uint32_t band) {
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

} // namespace

void store_colour_interp(GDALColorInterp interp, hic_image *image, uint32_t band) {
    if (is_extended_colour_interp(interp))
        call(hic_image_set_text, image, band, "", KEY_EXTENDED_COLOUR_INTERP,
             GDALGetColorInterpretationName(interp));
    else
        call(hic_image_set_role, image, band, static_cast<hic_role>(interp));
}

GDALColorTable *PaletteOwner::shown_palette(GDALRasterBand &band) {
    GDALColorTable *own = own_palette();
    const std::optional<int> nodata = own ? nodata_index_of(band, *own) : std::nullopt;
    if (!nodata)
        return own;
    if (std::exchange(is_shown_stale_, false)) {
        shown_ = *own;
        set_alpha(shown_, *nodata, 0);
    }
    return &shown_;
}

void PaletteOwner::drop_nodata_alpha(GDALRasterBand &band) {
    if (const GDALColorTable *own = own_palette()) {
        GDALColorTable opaque = *own;
        if (make_nodata_opaque(band, opaque))
            band.SetColorTable(&opaque);
    }
}

void store_palette(GDALRasterBand &source, hic_image *image, uint32_t band) {
    const GDALColorTable *shown = source.GetColorTable();
    if (!shown)
        return;
    GDALColorTable table = *shown;
    GDALRasterBand &origin = origin_of_palette(source, table);
    auto *owner = dynamic_cast<PaletteOwner *>(&origin);
    if (owner)
        table = *owner->own_palette();
    if (!owner || &origin != &source)
        make_nodata_opaque(origin, table);
    store_entries(table, image, band);
    if (const char *blends = origin.GetMetadataItem(HIC_KEY_BLENDS, HIC_DOMAIN))
        store_base64(image, band, HIC_KEY_BLENDS, blends);
}

GDALColorInterp load_colour_interp(const hic_image *image, uint32_t band) {
    const hic_role stored = hic_image_role(image, band);
    const hic_item *name = hic_image_find_item(image, band, "", KEY_EXTENDED_COLOUR_INTERP);
    if (stored != HIC_ROLE_UNDEFINED || !name)
        return stored <= HIC_ROLE_RED_CHROMA ? static_cast<GDALColorInterp>(stored) : GCI_Undefined;
    const GDALColorInterp named = GDALGetColorInterpretationByName(name->value);
    return is_extended_colour_interp(named) ? named : GCI_Undefined;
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

} // namespace hic_driver

/* A band's colour interpretation and colour table, to and from a hic_image. */
#ifndef HIC_GDAL_DRIVER_METADATA_COLOUR_H
#define HIC_GDAL_DRIVER_METADATA_COLOUR_H

#include <gdal_priv.h>
#include <hic/hic.h>

#include <memory>
#include <optional>

namespace hic_driver {

/*
 * A colour interpretation that hic_role lacks, such as NIR, is named by this item of the band's
 * default domain. A GDAL that does not know the name shows the item, and so copies it.
 */
constexpr const char *KEY_EXTENDED_COLOUR_INTERP = "COLOR_INTERPRETATION";
inline bool is_extended_colour_interp(GDALColorInterp interp) { return interp > GCI_YCbCr_CrBand; }

void store_colour_interp(GDALColorInterp interp, hic_image *image, uint32_t band);
GDALColorInterp load_colour_interp(const hic_image *image, uint32_t band);

/*
 * Averaged overviews add blends to a palette, and libhic notes which in an item. A band serves
 * that as text, unlisted, so that it reaches a copy even through a VRT on disk.
 */
inline bool names_blends(const char *name, const char *domain) {
    return name && domain && EQUAL(name, HIC_KEY_BLENDS) && EQUAL(domain, HIC_DOMAIN);
}

/* A band of this driver. As in a GeoTIFF, it shows its palette with nodata transparent. */
class PaletteOwner {
  public:
    /* The palette as it was stored or set; null for none. */
    virtual GDALColorTable *own_palette() = 0;

  protected:
    ~PaletteOwner() = default;
    GDALColorTable *shown_palette(GDALRasterBand &band);
    /* Follows each change of the palette or the nodata value. */
    void renew_shown_palette() { is_shown_stale_ = true; }
    /* Takes out of the band's own palette a transparency that only shows its nodata value. */
    void drop_nodata_alpha(GDALRasterBand &band);

  private:
    GDALColorTable shown_;
    bool is_shown_stale_ = true;
};

/* Does nothing where the band has no palette. */
void store_palette(GDALRasterBand &source, hic_image *image, uint32_t band);
/* Null where the band has none. */
std::unique_ptr<GDALColorTable> load_palette(const hic_image *image, uint32_t band);

} // namespace hic_driver

#endif

/*
 * gdalwarp gives the colour interpretations of its source to a GeoTIFF alone, and tells no other
 * driver of them. So a new dataset that is treated as the warper treats its output takes them from
 * the rasters that the program has open.
 */
#ifndef HIC_GDAL_DRIVER_UPDATE_WARP_SOURCE_H
#define HIC_GDAL_DRIVER_UPDATE_WARP_SOURCE_H

#include <gdal_priv.h>

#include <map>
#include <set>

namespace hic_driver {

/* Comes with each file that GDAL opens. Open datasets are safe to look at only on one thread. */
void note_thread_using_gdal();

/*
 * The warper sets the CRS, then the geotransform, and then, before it uses any other band or
 * any pixel, asks whether the last band is alpha; or, having made it so, how many bits it has.
 */
class WarpDetector {
  public:
    void note_crs() { step_ = step_ == Step::created ? Step::has_crs : Step::over; }
    void note_geotransform() { step_ = step_ == Step::has_crs ? Step::placed : Step::over; }
    void note_other_use() { step_ = Step::over; }
    void note_colour_interp_set(int band) { set_bands_.insert(band); }
    /* Where the question is the warper's, this corrects `description` before it is answered. */
    void note_question(int band, const GDALDataset &output, GDALDataset &description);
    /*
     * Takes that back unless the warper now holds a reference to one of those rasters. Its source
     * is then one that GDAL does not list, such as an unnamed VRT, whose bands may be others.
     */
    void note_pixels(GDALDataset &description);

  private:
    enum class Step { created, has_crs, placed, over };
    Step step_ = Step::created;
    std::set<int> set_bands_;
    /* The rasters that gave their colour interpretations, and the bands that took them. */
    std::map<const GDALDataset *, int> reference_counts_;
    std::map<int, GDALColorInterp> earlier_interps_;
};

} // namespace hic_driver

#endif

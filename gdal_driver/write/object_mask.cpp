#include "write/object_mask.h"

#include "support/gdal_versions.h"
#include "support/window.h"

#include <gdal_alg.h>
#include <ogrsf_frmts.h>

#include <cmath>

namespace hic_driver {
namespace {

[[noreturn]] void refuse(const char *path, const std::string &reason) {
    throw Failure(CPLE_IllegalArg, std::string("OBJECT_MASK ") + path + " " + reason);
}

/* The object is where any band but alpha is valid and not zero. */
class RasterMask final : public ObjectMask {
  public:
    explicit RasterMask(GDALDatasetUniquePtr raster) : raster_(std::move(raster)) {}

    void read(hic_window window, GByte *mask) override {
        std::fill_n(mask, area_of(window), 0);
        std::vector<double> values(window.width);
        std::vector<GByte> valid(window.width);
        for (uint32_t row = 0; row < window.height; row++, mask += window.width)
            for (GDALRasterBand *band : raster_->GetBands()) {
                if (band->GetColorInterpretation() == GCI_AlphaBand && band->GetBand() > 1)
                    continue;
                read_row(*band, window, row, values.data(), GDT_Float64);
                read_row(*band->GetMaskBand(), window, row, valid.data(), GDT_Byte);
                for (uint32_t x = 0; x < window.width; x++)
                    mask[x] |= valid[x] && std::fabs(values[x]) > 0;
            }
    }

  private:
    static void read_row(GDALRasterBand &band, hic_window window, uint32_t row, void *data,
                         GDALDataType type) {
        check(band.RasterIO(GF_Read, window.x, window.y + row, window.width, 1, data, window.width,
                            1, type, 0, 0));
    }

    GDALDatasetUniquePtr raster_;
};

/* Takes points from a raster's CRS to its columns and rows. */
class ToPixels final : public OGRDefaultGeometryVisitor {
  public:
    explicit ToPixels(GDALDataset &raster) {
        const bool is_georeferenced =
            geotransform_of(raster) || raster.GetGCPCount() > 0 || raster.GetMetadata("RPC");
        if (!is_georeferenced)
            return;
        transformer_.reset(GDALCreateGenImgProjTransformer2(&raster, nullptr, nullptr));
        if (!transformer_)
            throw ReportedFailure();
    }

    using OGRDefaultGeometryVisitor::visit;
    void visit(OGRPoint *point) override {
        double x = point->getX(), y = point->getY(), z = 0;
        int is_transformed = TRUE;
        if (transformer_)
            GDALGenImgProjTransform(transformer_.get(), TRUE, 1, &x, &y, &z, &is_transformed);
        has_failed = has_failed || !is_transformed || !std::isfinite(x) || !std::isfinite(y);
        point->setX(x);
        point->setY(y);
    }

    bool has_failed = false;

  private:
    std::unique_ptr<void, Releaser<GDALDestroyGenImgProjTransformer>> transformer_;
};

/* The object is the pixels whose centres lie in a polygon of any layer. */
class PolygonMask final : public ObjectMask {
  public:
    PolygonMask(const char *path, GDALDataset &vectors, GDALDataset &source) : path_(path) {
        ToPixels to_pixels(source);
        for (OGRLayer *layer : vectors.GetLayers()) {
            const auto reprojection = reprojection_of(*layer, source);
            for (const auto &feature : *layer)
                if (const OGRGeometry *geometry = feature->GetGeometryRef())
                    add(*geometry, reprojection.get(), to_pixels);
        }
        if (polygons_.empty())
            refuse(path, "holds no polygons");
        if (polygons_in(window_of(0, 0, source.GetRasterXSize(), source.GetRasterYSize())).empty())
            refuse(path, "has no polygon on the raster");
    }

    void read(hic_window window, GByte *mask) override {
        std::vector<OGRGeometryH> polygons = polygons_in(window);
        if (polygons.empty()) {
            std::fill_n(mask, area_of(window), 0);
            return;
        }
        GDALDriver *memory = GetGDALDriverManager()->GetDriverByName("MEM");
        const GDALDatasetUniquePtr raster(
            memory ? memory->Create("", window.width, window.height, 1, GDT_Byte, nullptr)
                   : nullptr);
        if (!raster)
            throw ReportedFailure();
        double transform[6] = {1.0 * window.x, 1, 0, 1.0 * window.y, 0, 1};
        check(GDALSetGeoTransform(raster.get(), transform));
        int band = 1;
        std::vector<double> values(polygons.size(), 1);
        check(GDALRasterizeGeometries(raster.get(), 1, &band, static_cast<int>(polygons.size()),
                                      polygons.data(), nullptr, nullptr, values.data(), nullptr,
                                      nullptr, nullptr));
        check(raster->GetRasterBand(1)->RasterIO(GF_Read, 0, 0, window.width, window.height, mask,
                                                 window.width, window.height, GDT_Byte, 0, 0));
    }

  private:
    struct Polygon {
        std::unique_ptr<OGRGeometry> outline; /* in pixels */
        OGREnvelope bounds;
    };

    /* A straight edge bends when reprojected; this many steps across a polygon follow it. */
    static constexpr int STEP_COUNT = 64;

    /* Null where the coordinates are taken as they are. */
    std::unique_ptr<OGRCoordinateTransformation> reprojection_of(OGRLayer &layer,
                                                                 GDALDataset &source) const {
        OGRSpatialReference rpc_crs(SRS_WKT_WGS84_LAT_LONG);
        rpc_crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
        const OGRSpatialReference *to = source.GetSpatialRef(), *from = layer.GetSpatialRef();
        if (!geotransform_of(source))
            to = source.GetGCPCount() > 0    ? source.GetGCPSpatialRef()
                 : source.GetMetadata("RPC") ? &rpc_crs
                                             : nullptr;
        if (!from || !to || from->IsSame(to))
            return nullptr;
        std::unique_ptr<OGRCoordinateTransformation> reprojection(
            OGRCreateCoordinateTransformation(from, to));
        if (!reprojection)
            refuse(path_.c_str(), "cannot be reprojected to the raster's CRS");
        return reprojection;
    }

    void add(const OGRGeometry &geometry, OGRCoordinateTransformation *reprojection,
             ToPixels &to_pixels) {
        if (OGR_GT_IsSubClassOf(geometry.getGeometryType(), wkbGeometryCollection)) {
            for (const OGRGeometry *part : *geometry.toGeometryCollection())
                add(*part, reprojection, to_pixels);
            return;
        }
        if (geometry.getDimension() != 2 || geometry.IsEmpty())
            return;
        Polygon polygon{std::unique_ptr<OGRGeometry>(geometry.getLinearGeometry()), {}};
        polygon.outline->getEnvelope(&polygon.bounds);
        const OGREnvelope &bounds = polygon.bounds;
        const double step =
            std::max(bounds.MaxX - bounds.MinX, bounds.MaxY - bounds.MinY) / STEP_COUNT;
        if (step > 0)
            polygon.outline->segmentize(step);
        if (reprojection && polygon.outline->transform(reprojection) != OGRERR_NONE)
            refuse(path_.c_str(), "has a polygon that cannot be reprojected to the raster's CRS");
        polygon.outline->accept(&to_pixels);
        if (to_pixels.has_failed)
            refuse(path_.c_str(), "has a polygon that cannot be placed on the raster");
        polygon.outline->getEnvelope(&polygon.bounds);
        polygons_.push_back(std::move(polygon));
    }

    std::vector<OGRGeometryH> polygons_in(hic_window window) const {
        OGREnvelope bounds;
        bounds.Merge(window.x, window.y);
        bounds.Merge(right_of(window), bottom_of(window));
        std::vector<OGRGeometryH> found;
        for (const Polygon &polygon : polygons_)
            if (polygon.bounds.Intersects(bounds))
                found.push_back(OGRGeometry::ToHandle(polygon.outline.get()));
        return found;
    }

    std::string path_;
    std::vector<Polygon> polygons_;
};

} // namespace

std::unique_ptr<ObjectMask> ObjectMask::open(const char *path, GDALDataset &source) {
    GDALDatasetUniquePtr file(
        GDALDataset::Open(path, GDAL_OF_RASTER | GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR));
    if (!file)
        refuse(path, std::string("cannot be read: ") + CPLGetLastErrorMsg());
    if (file->GetRasterCount() == 0)
        return std::make_unique<PolygonMask>(path, *file, source);
    if (file->GetRasterXSize() != source.GetRasterXSize() ||
        file->GetRasterYSize() != source.GetRasterYSize())
        refuse(path, CPLSPrintf("has the wrong size: it is %d x %d, and the raster %d x %d",
                                file->GetRasterXSize(), file->GetRasterYSize(),
                                source.GetRasterXSize(), source.GetRasterYSize()));
    return std::make_unique<RasterMask>(std::move(file));
}

} // namespace hic_driver

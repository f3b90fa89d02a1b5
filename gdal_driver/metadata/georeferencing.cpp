#include "metadata/georeferencing.h"

#include "metadata/domains.h"
#include "support/handles.h"

#include <ogr_spatialref.h>

#include <algorithm>

namespace hic_driver {
namespace {

/* Empty on failure. */
std::string wkt_of(const OGRSpatialReference &crs) {
    const char *const options[] = {"FORMAT=WKT2_2019", "MULTILINE=NO", nullptr};
    char *exported = nullptr;
    const OGRErr result = crs.exportToWkt(&exported, options);
    const TextPtr wkt(exported);
    return result == OGRERR_NONE ? wkt.get() : "";
}

/* PROJ's parser swaps a few CRSs, Pseudo-Mercator among them, for look-alikes of its own. */
void restore_exact_definition(OGRSpatialReference &crs, const char *wkt) {
    const char *authority = crs.GetAuthorityName(nullptr), *code = crs.GetAuthorityCode(nullptr);
    if (!authority || !code || !EQUAL(authority, "EPSG"))
        return;
    const int number = std::atoi(code);
    if (wkt_of(crs) == wkt)
        return;
    const QuietErrors quiet;
    OGRSpatialReference registered;
    if (registered.importFromEPSG(number) == OGRERR_NONE && wkt_of(registered) == wkt)
        crs = registered;
}

void store_crs(const OGRSpatialReference *crs, hic_image *image, const char *key,
               const char *axis_key) {
    if (!crs || crs->IsEmpty())
        return;
    const std::string wkt = wkt_of(*crs);
    if (wkt.empty())
        throw Failure(CPLE_AppDefined, "the source's CRS cannot be written as WKT2");
    store_text(image, HIC_WHOLE_IMAGE, key, wkt.c_str());

    std::string axes;
    for (const int axis : crs->GetDataAxisToSRSAxisMapping())
        axes += (axes.empty() ? "" : ",") + std::to_string(axis);
    store_text(image, HIC_WHOLE_IMAGE, axis_key, axes.c_str());
    if (crs->GetCoordinateEpoch() > 0)
        store_text(image, HIC_WHOLE_IMAGE, HIC_KEY_CRS_EPOCH,
                   text_of(crs->GetCoordinateEpoch()).c_str());
}

void load_axis_order(const char *text, OGRSpatialReference &crs) {
    crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    if (!text)
        return;
    const CPLStringList words(CSLTokenizeString2(text, ",", 0));
    std::vector<int> axes(words.size());
    for (int i = 0; i < words.size(); i++)
        axes[i] = static_cast<int>(std::clamp<GIntBig>(CPLAtoGIntBig(words[i]), -9, 9));
    const auto is_axis = [&](int axis) { return axis != 0 && std::abs(axis) <= words.size(); };
    if (axes.size() < 2 || axes.size() > 4 || !std::all_of(axes.begin(), axes.end(), is_axis))
        warn(std::string("the file's axis order is not valid, and is left out: ") + text);
    else if (axes != crs.GetDataAxisToSRSAxisMapping())
        crs.SetDataAxisToSRSAxisMapping(axes);
}

std::unique_ptr<OGRSpatialReference> load_crs(const hic_image *image, const char *key,
                                              const char *axis_key) {
    const char *wkt = load_text(image, HIC_WHOLE_IMAGE, key);
    if (!wkt)
        return nullptr;
    auto crs = std::make_unique<OGRSpatialReference>();
    if (crs->importFromWkt(wkt_for_this_proj(wkt).c_str()) != OGRERR_NONE) {
        warn("the file's CRS is not valid WKT, and is left out");
        return nullptr;
    }
    restore_exact_definition(*crs, wkt);
    load_axis_order(load_text(image, HIC_WHOLE_IMAGE, axis_key), *crs);
    if (const char *epoch = load_text(image, HIC_WHOLE_IMAGE, HIC_KEY_CRS_EPOCH))
        crs->SetCoordinateEpoch(CPLAtof(epoch));
    return crs;
}

} // namespace

void store_georeferencing(GDALDataset &source, hic_image *image) {
    const std::optional<GeoTransform> transform = geotransform_of(source);
    if (transform && !stands_for_none(*transform))
        call(hic_image_set_geotransform, image, transform->data());

    std::vector<hic_gcp> points;
    points.reserve(source.GetGCPCount());
    const GDAL_GCP *gcps = source.GetGCPs();
    for (int i = 0; i < source.GetGCPCount(); i++)
        points.push_back({gcps[i].dfGCPPixel, gcps[i].dfGCPLine, gcps[i].dfGCPX, gcps[i].dfGCPY,
                          gcps[i].dfGCPZ, gcps[i].pszId, gcps[i].pszInfo});
    if (!points.empty()) {
        call(hic_image_set_gcps, image, points.data(), points.size());
        store_crs(source.GetGCPSpatialRef(), image, HIC_KEY_GCP_CRS, HIC_KEY_GCP_AXIS_ORDER);
    }
    store_crs(source.GetSpatialRef(), image, HIC_KEY_CRS, HIC_KEY_AXIS_ORDER);
}

std::unique_ptr<OGRSpatialReference> load_crs(const hic_image *image) {
    return load_crs(image, HIC_KEY_CRS, HIC_KEY_AXIS_ORDER);
}

std::unique_ptr<OGRSpatialReference> load_gcp_crs(const hic_image *image) {
    return load_crs(image, HIC_KEY_GCP_CRS, HIC_KEY_GCP_AXIS_ORDER);
}

std::vector<GDAL_GCP> load_gcps(const hic_image *image) {
    std::vector<hic_gcp> points(hic_image_gcps(image, nullptr, 0));
    hic_image_gcps(image, points.data(), points.size());
    std::vector<GDAL_GCP> gcps(points.size());
    std::transform(points.begin(), points.end(), gcps.begin(), [](const hic_gcp &point) {
        return GDAL_GCP{const_cast<char *>(point.id),
                        const_cast<char *>(point.info),
                        point.column,
                        point.row,
                        point.x,
                        point.y,
                        point.z};
    });
    return gcps;
}

void remove_gcps_for(GDALDataset &dataset, const GeoTransform &transform) {
    if (dataset.GetGCPCount() == 0 || stands_for_none(transform))
        return;
    warn("the geotransform replaces the GCPs");
    /* A GeoTIFF has one CRS for both, which therefore stays. */
    if (!dataset.GetSpatialRef() && dataset.GetGCPSpatialRef())
        dataset.SetSpatialRef(dataset.GetGCPSpatialRef());
    dataset.SetGCPs(0, nullptr, static_cast<const OGRSpatialReference *>(nullptr));
}

CPLErr remove_geotransform_for_gcps(GDALDataset &dataset) {
    if (dataset.GetGCPCount() == 0 ||
        stands_for_none(geotransform_of(dataset).value_or(IDENTITY_TRANSFORM)))
        return CE_None;
    warn("the GCPs replace the geotransform");
    GeoTransform none = IDENTITY_TRANSFORM;
    return GDALSetGeoTransform(&dataset, none.data()) == CE_None ? dataset.SetSpatialRef(nullptr)
                                                                 : CE_Failure;
}

} // namespace hic_driver

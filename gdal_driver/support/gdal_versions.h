/* All that differs among the GDAL versions from 3.6 to 3.13, and the PROJs under them. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_GDAL_VERSIONS_H
#define HIC_GDAL_DRIVER_SUPPORT_GDAL_VERSIONS_H

#include "host_common/wkt.h"
#include "support/handles.h"

#include <gdal_pam.h>
#include <ogr_srs_api.h>
#include <vrtdataset.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <string>
#include <type_traits>

#define HIC_GDAL_SINCE(major, minor) (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(major, minor, 0))

namespace hic_driver {

#if HIC_GDAL_SINCE(3, 7)
constexpr GDALDataType SIGNED_BYTE_TYPE = GDT_Int8;

/* Gives a dataset's flush and close the same two hooks in every version. */
class ClosingDataset : public GDALDataset {
  public:
    /* A proxy that is closing says so, but this dataset may outlive it. */
    CPLErr FlushCache(bool) final { return flush(false); }
#if HIC_GDAL_SINCE(3, 13)
    CPLErr Close(GDALProgressFunc = nullptr, void * = nullptr) final {
#else
    CPLErr Close() final {
#endif
        if (nOpenFlags == OPEN_FLAGS_CLOSED)
            return CE_None;
        const CPLErr result = flush(true);
        return GDALDataset::Close() == CE_None ? result : CE_Failure;
    }

  protected:
    virtual CPLErr flush(bool at_closing) = 0;
};
#else
/* Signed bytes are bytes with PIXELTYPE=SIGNEDBYTE. */
constexpr GDALDataType SIGNED_BYTE_TYPE = GDT_Byte;

/* Gives a dataset's flush and close the same two hooks in every version. */
class ClosingDataset : public GDALDataset {
  public:
    void FlushCache(bool) final { flush(false); }
    CPLErr Close() { return flush(true); }

  protected:
    virtual CPLErr flush(bool at_closing) = 0;
};
#endif

struct PamMembers : GDALPamDataset {
    using GDALPamDataset::XMLInit;
    /* Whether Close has dealt with the sidecar of a dataset with these flags. */
#if HIC_GDAL_SINCE(3, 12)
    static bool has_closed_sidecar(int flags) { return flags == OPEN_FLAGS_CLOSED; }
#else
    static bool has_closed_sidecar(int) { return false; }
#endif
};

/* The node that XMLInit takes, which is const in later versions. */
template <typename Node> Node *node_of(CPLErr (GDALPamDataset::*)(Node *, const char *));
using SidecarNode = std::remove_pointer_t<decltype(node_of(&PamMembers::XMLInit))>;

#if HIC_GDAL_SINCE(3, 10)
using BandMap = BANDMAP_TYPE;
#else
using BandMap = int *;
#endif

#if HIC_GDAL_SINCE(3, 11)
constexpr GDALDataType FLOAT16_TYPE = GDT_Float16, CFLOAT16_TYPE = GDT_CFloat16;
#else
constexpr GDALDataType FLOAT16_TYPE = GDT_Float32, CFLOAT16_TYPE = GDT_CFloat32;
#endif

/* Lists of NAME=VALUE, as metadata and as options. */
#if HIC_GDAL_SINCE(3, 13)
using Lines = CSLConstList;
#else
using Lines = char **;
#endif

using GeoTransform = std::array<double, 6>;
constexpr GeoTransform IDENTITY_TRANSFORM = {0, 1, 0, 0, 0, 1};

/* Programs remove a geotransform by setting one of these. */
inline bool stands_for_none(const GeoTransform &transform) {
    return transform == IDENTITY_TRANSFORM || transform == GeoTransform{};
}

/* Gives a dataset's geotransform the same two hooks in every version. */
template <typename Base> class WithGeoTransform : public Base {
  public:
    using Base::Base;
    virtual std::optional<GeoTransform> geotransform() const = 0;
    virtual CPLErr set_geotransform(GeoTransform transform) = 0;

#if HIC_GDAL_SINCE(3, 12)
    CPLErr GetGeoTransform(GDALGeoTransform &transform) const final {
        return copy_geotransform(transform.data());
    }
    CPLErr SetGeoTransform(const GDALGeoTransform &transform) final {
        return take_geotransform(transform.data());
    }

  protected:
    CPLErr get_in_base(GeoTransform &transform) const {
        GDALGeoTransform found;
        const CPLErr result = Base::GetGeoTransform(found);
        std::copy_n(found.data(), transform.size(), transform.begin());
        return result;
    }
    CPLErr set_in_base(GeoTransform transform) {
        return Base::SetGeoTransform(GDALGeoTransform(transform.data()));
    }
#else
    CPLErr GetGeoTransform(double *transform) final { return copy_geotransform(transform); }
    CPLErr SetGeoTransform(double *transform) final { return take_geotransform(transform); }

  protected:
    CPLErr get_in_base(GeoTransform &transform) const {
        return const_cast<WithGeoTransform *>(this)->Base::GetGeoTransform(transform.data());
    }
    CPLErr set_in_base(GeoTransform transform) { return Base::SetGeoTransform(transform.data()); }
#endif

  private:
    CPLErr copy_geotransform(double *numbers) const {
        const std::optional<GeoTransform> found = geotransform();
        const GeoTransform transform = found.value_or(IDENTITY_TRANSFORM);
        std::copy(transform.begin(), transform.end(), numbers);
        return found ? CE_None : CE_Failure;
    }
    CPLErr take_geotransform(const double *numbers) {
        GeoTransform transform;
        std::copy_n(numbers, transform.size(), transform.begin());
        return set_geotransform(transform);
    }
};

/* For any other dataset GDAL's C interface, which does not change, does the same. */
inline std::optional<GeoTransform> geotransform_of(GDALDataset &dataset) {
    GeoTransform transform;
    return GDALGetGeoTransform(&dataset, transform.data()) == CE_None ? std::optional(transform)
                                                                      : std::nullopt;
}

inline void copy_geotransform(GDALDataset &source, GDALDataset &target) {
    if (std::optional<GeoTransform> transform = geotransform_of(source))
        check(GDALSetGeoTransform(&target, transform->data()));
}

/* Ends a search in a VRT that is its own source. */
constexpr int MAX_VRT_DEPTH = 8;

/* The source that a VRT's band takes all its pixels from, or null. */
inline VRTSimpleSource *only_simple_source_of(GDALRasterBand &band) {
    auto *wrapper = dynamic_cast<VRTSourcedRasterBand *>(&band);
#if HIC_GDAL_SINCE(3, 12)
    VRTSource *source =
        wrapper && wrapper->m_papoSources.size() == 1 ? wrapper->m_papoSources[0].get() : nullptr;
#else
    VRTSource *source = wrapper && wrapper->nSources == 1 ? wrapper->papoSources[0] : nullptr;
#endif
    return source && source->IsSimpleSource() ? static_cast<VRTSimpleSource *>(source) : nullptr;
}

inline GDALRasterBand *only_source_of(GDALRasterBand &band) {
    VRTSimpleSource *source = only_simple_source_of(band);
    return source ? source->GetRasterBand() : nullptr;
}

inline std::string wkt_for_this_proj(const char *wkt) {
    int major = 0, minor = 0;
    OSRGetPROJVersion(&major, &minor, nullptr);
    const std::unique_ptr<char, Releaser<free>> adapted(host_wkt_for_proj(wkt, major, minor));
    if (!adapted)
        throw std::bad_alloc();
    return adapted.get();
}

} // namespace hic_driver

#endif

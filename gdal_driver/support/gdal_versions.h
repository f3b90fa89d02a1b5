/* All that differs among the GDAL versions from 3.6 to 3.11, and the PROJs under them. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_GDAL_VERSIONS_H
#define HIC_GDAL_DRIVER_SUPPORT_GDAL_VERSIONS_H

#include "host_common/wkt.h"
#include "support/handles.h"

#include <gdal_pam.h>
#include <ogr_srs_api.h>

#include <cstdlib>
#include <string>
#include <type_traits>

#define HIC_GDAL_SINCE(major, minor) (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(major, minor, 0))

namespace hic_driver {

#if HIC_GDAL_SINCE(3, 7)
constexpr GDALDataType SIGNED_BYTE_TYPE = GDT_Int8;

/* Gives a dataset's flush and close the same two hooks in every version. */
class ClosingDataset : public GDALDataset {
  public:
    CPLErr FlushCache(bool at_closing) final { return flush(at_closing); }
    CPLErr Close() final {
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
    void FlushCache(bool at_closing) final { flush(at_closing); }
    CPLErr Close() { return flush(true); }

  protected:
    virtual CPLErr flush(bool at_closing) = 0;
};
#endif

/* The node that XMLInit takes, which is const in later versions. */
struct PamMembers : GDALPamDataset {
    using GDALPamDataset::XMLInit;
};
template <typename Node> Node *node_of(CPLErr (GDALPamDataset::*)(Node *, const char *));
using SidecarNode = std::remove_pointer_t<decltype(node_of(&PamMembers::XMLInit))>;

#if HIC_GDAL_SINCE(3, 10)
using BandMap = BANDMAP_TYPE;
#else
using BandMap = int *;
#endif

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

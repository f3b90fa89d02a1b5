#include "write/source.h"

#include "metadata/data_types.h"
#include "metadata/float16.h"
#include "metadata/masks.h"
#include "support/gdal_versions.h"
#include "support/window.h"

#include <cmath>
#include <utility>

namespace hic_driver {
namespace {

/* Half floats are read as single ones, which is how a file holds them. */
GDALDataType stored_type_of(GDALRasterBand &band) {
    return gdal_type_of(sample_type_of(band.GetRasterDataType(), false));
}

/* Each returns whether a sample was too large. */
template <typename Unsigned> bool clip_to_bits(void *data, size_t count, int bits) {
    auto *samples = static_cast<Unsigned *>(data);
    const auto largest = static_cast<Unsigned>((uint64_t{1} << bits) - 1);
    Unsigned all_bits = 0;
    for (size_t i = 0; i < count; i++) {
        all_bits |= samples[i];
        samples[i] = std::min(samples[i], largest);
    }
    return all_bits > largest;
}

/* A half float has 11 significant bits, none below 2^-24. */
bool make_half_floats(float *samples, size_t count) {
    /* GeoTIFF drops the other bits, but rounds since GDAL has a type for half floats. */
    const bool rounds = GDALGetDataTypeByName("Float16") != GDT_Unknown;
    bool has_overflow = false;
    for (float *sample = samples; sample < samples + count; sample++) {
        if (!std::isfinite(*sample) || *sample == 0)
            continue;
        const int unit = std::max(std::ilogb(*sample) - 10, -24);
        const float units = std::ldexp(*sample, -unit);
        *sample = std::ldexp(rounds ? std::nearbyint(units) : std::trunc(units), unit);
        if (std::fabs(*sample) >= 65536) {
            *sample = std::copysign(INFINITY, *sample);
            has_overflow = true;
        }
    }
    return has_overflow;
}

/* Some drivers do not say which file they failed to read, and a batch has many. */
void check_read(GDALDataset &source, CPLErr result) {
    if (result == CE_Failure) {
        const std::string cause = CPLGetLastErrorMsg(), path = source.GetDescription();
        if (!cause.empty() && cause.find(CPLGetFilename(path.c_str())) == std::string::npos)
            throw Failure(CPLGetLastErrorNo(), "cannot read " + path + ": " + cause);
    }
    check(result);
}

/* What a driver calls empty may read as something else, as under nodata from a sidecar. */
bool starts_blank(GDALRasterBand &band, hic_window window) {
    alignas(double) Sample found{}, blank{};
    check(band.RasterIO(GF_Read, window.x, window.y, 1, 1, found.data(), 1, 1, stored_type_of(band),
                        0, 0));
    const hic_sample_type type = sample_type_of(band.GetRasterDataType(), has_signed_bytes(band));
    const std::optional<hic_nodata> nodata = nodata_of(band);
    return (!nodata || hic_blank_sample(type, &*nodata, blank.data())) && found == blank;
}

Source::Coverage band_coverage_of(GDALRasterBand &band, hic_window window) {
    const int flags = band.GetDataCoverageStatus(window.x, window.y, window.width, window.height);
    if (flags == GDAL_DATA_COVERAGE_STATUS_EMPTY && starts_blank(band, window))
        return Source::Coverage::empty;
    return flags == (GDAL_DATA_COVERAGE_STATUS_EMPTY | GDAL_DATA_COVERAGE_STATUS_DATA)
               ? Source::Coverage::partly_empty
               : Source::Coverage::data;
}

/* gdal_translate wraps its source in a VRT, whose blocks need not show that it is in strips. */
bool wraps_strips(GDALRasterBand &band) {
    GDALRasterBand *inner = only_source_of(band);
    int width = 0;
    if (inner)
        inner->GetBlockSize(&width, nullptr);
    return inner && width == inner->GetXSize() && width >= band.GetXSize();
}

} // namespace

Source::Source(GDALDataset &dataset, std::unique_ptr<ObjectMask> object)
    : dataset_(dataset), masks_(masks_to_store(dataset)), object_(std::move(object)) {}

hic_window Source::extent() const {
    return window_of(0, 0, dataset_.GetRasterXSize(), dataset_.GetRasterYSize());
}

hic_window Source::block() const {
    int width = 0, height = 0;
    dataset_.GetRasterBand(1)->GetBlockSize(&width, &height);
    if (wraps_strips(*dataset_.GetRasterBand(1)))
        width = dataset_.GetRasterXSize();
    return intersection_of(extent(), window_of(0, 0, std::max(width, 1), std::max(height, 1)));
}

size_t Source::sample_nbytes() const {
    return GDALGetDataTypeSizeBytes(stored_type_of(*dataset_.GetRasterBand(1)));
}

size_t Source::pixel_nbytes() const {
    return dataset_.GetRasterCount() * sample_nbytes() + masks_.size() + (object_ ? 1 : 0);
}

hic_write_request Source::buffers_for(hic_window window) {
    HIC_STRUCT(hic_write_request, request);
    GByte *samples = bytes_.reserve(area_of(window) * pixel_nbytes());
    GByte *masks = samples + area_of(window) * dataset_.GetRasterCount() * sample_nbytes();
    request.window = window;
    request.samples = packed_buffer(samples, window, sample_nbytes());
    if (!masks_.empty())
        request.masks = packed_buffer(masks, window, 1);
    if (object_)
        request.object = packed_buffer(masks + area_of(window) * masks_.size(), window, 1);
    return request;
}

void Source::drop_cached_blocks() {
    if (dataset_.GetAccess() == GA_ReadOnly)
        for (GDALRasterBand *band : dataset_.GetBands())
            check(band->FlushCache(false));
}

void Source::fit_into_bits(void *samples, size_t count) {
    const size_t nbytes = sample_nbytes();
    if (bits_ == 0 || static_cast<size_t>(bits_) >= 8 * nbytes)
        return;
    const bool is_clipped = stored_type_of(*dataset_.GetRasterBand(1)) == GDT_Float32
                                ? make_half_floats(static_cast<float *>(samples), count)
                            : nbytes == 1 ? clip_to_bits<uint8_t>(samples, count, bits_)
                            : nbytes == 2 ? clip_to_bits<uint16_t>(samples, count, bits_)
                                          : clip_to_bits<uint32_t>(samples, count, bits_);
    if (is_clipped && !std::exchange(has_clipped_, true))
        warn("some samples are too large for NBITS=" + std::to_string(bits_) + ", and are clipped");
}

void Source::read_samples(hic_window window, void *samples) {
    GDALRasterBand &first = *dataset_.GetRasterBand(1);
    const GDALDataType type = first.GetRasterDataType();
    const int band_count = dataset_.GetRasterCount();
    const size_t nbytes = area_of(window) * band_count * GDALGetDataTypeSizeBytes(type);
    void *target = type == stored_type_of(first) ? samples : float16_bytes_.reserve(nbytes);
    check_read(dataset_,
               dataset_.RasterIO(GF_Read, window.x, window.y, window.width, window.height, target,
                                 window.width, window.height, type, band_count, nullptr, 0, 0, 0));
    if (target != samples)
        widen_float16(target, nbytes, samples);
}

hic_write_request Source::read(hic_window window) {
    const hic_write_request request = buffers_for(window);
    read_samples(window, request.samples.data);
    fit_into_bits(request.samples.data, area_of(window) * dataset_.GetRasterCount());
    for (int i = 0; i < static_cast<int>(masks_.size()); i++)
        check(masks_[i]->RasterIO(GF_Read, window.x, window.y, window.width, window.height,
                                  part_of(request.masks, window, window, i).data, window.width,
                                  window.height, GDT_Byte, 0, 0));
    if (object_)
        object_->read(window, static_cast<GByte *>(request.object.data));
    return request;
}

std::vector<hic_buffer> Source::planes_of(const hic_write_request &request) const {
    std::vector<hic_buffer> planes;
    const auto add = [&](hic_buffer buffer, size_t count) {
        for (int i = 0; i < static_cast<int>(count); i++)
            planes.push_back(part_of(buffer, request.window, request.window, i));
    };
    add(request.samples, dataset_.GetRasterCount());
    add(request.masks, masks_.size());
    add(request.object, object_ ? 1 : 0);
    return planes;
}

Source::Coverage Source::coverage_of(hic_window window) {
    Coverage coverage = Coverage::empty;
    for (int i = 1; i <= dataset_.GetRasterCount() && coverage != Coverage::data; i++)
        coverage = std::max(coverage, band_coverage_of(*dataset_.GetRasterBand(i), window));
    for (size_t i = 0; i < masks_.size() && coverage != Coverage::data; i++)
        coverage = std::max(coverage, band_coverage_of(*masks_[i], window));
    return coverage;
}

} // namespace hic_driver

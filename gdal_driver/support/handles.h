/* Owners for the handles of libhic and of GDAL's C interface. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_HANDLES_H
#define HIC_GDAL_DRIVER_SUPPORT_HANDLES_H

#include "support/errors.h"

#include <cpl_vsi.h>

#include <memory>

namespace hic_driver {

template <auto release> struct Releaser {
    template <typename Handle> void operator()(Handle *handle) const {
        static_cast<void>(release(handle));
    }
};

using ImagePtr = std::unique_ptr<hic_image, Releaser<hic_image_free>>;
using OptionsPtr = std::unique_ptr<hic_options, Releaser<hic_options_free>>;
using ReaderPtr = std::unique_ptr<hic_reader, Releaser<hic_reader_close>>;
using WriterPtr = std::unique_ptr<hic_writer, Releaser<hic_writer_free>>;
using FilePtr = std::unique_ptr<VSILFILE, Releaser<VSIFCloseL>>;
using TextPtr = std::unique_ptr<char, Releaser<VSIFree>>;

inline bool read_at(VSILFILE *file, uint64_t offset, void *data, size_t nbytes) {
    return VSIFSeekL(file, offset, SEEK_SET) == 0 && VSIFReadL(data, 1, nbytes, file) == nbytes;
}

/* Calls a function of libhic that makes a handle, adding its last two arguments. */
template <typename Owner, typename Function, typename... Arguments>
Owner make(Function function, Arguments... arguments) {
    typename Owner::pointer handle = nullptr;
    call(function, arguments..., &handle);
    return Owner(handle);
}

} // namespace hic_driver

#endif

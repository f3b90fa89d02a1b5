/* Memory for samples and files, which can be large and is not cleared. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_BYTE_BUFFER_H
#define HIC_GDAL_DRIVER_SUPPORT_BYTE_BUFFER_H

#include "support/handles.h"

#include <cpl_string.h>
#include <cpl_virtualmem.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace hic_driver {

class ByteBuffer {
  public:
    /* Room for `nbytes`. What was written stays, but may move. */
    GByte *reserve(size_t nbytes) {
        if (nbytes > capacity_) {
            resize(std::max(nbytes, 2 * capacity_));
            prefer_huge_pages();
        }
        return data_.get();
    }

    /* Hands over the first `nbytes`, for VSIFree. */
    GByte *release(size_t nbytes) {
        resize(nbytes);
        capacity_ = 0;
        return data_.release();
    }

  private:
    void resize(size_t nbytes) {
        auto *moved = static_cast<GByte *>(VSIRealloc(data_.get(), nbytes));
        if (!moved)
            throw std::bad_alloc();
        static_cast<void>(data_.release());
        data_.reset(moved);
        capacity_ = nbytes;
    }

    /* The calling thread would take a fault for each small page, while the workers wait. */
    void prefer_huge_pages() const {
#ifdef MADV_HUGEPAGE
        const size_t indent = reinterpret_cast<uintptr_t>(data_.get()) % CPLGetPageSize();
        const char *setting = std::getenv("HIC_HUGE_PAGES");
        if (capacity_ >= size_t{4} << 20 && (!setting || CPLTestBool(setting)))
            madvise(data_.get() - indent, indent + capacity_, MADV_HUGEPAGE);
#endif
    }

    std::unique_ptr<GByte, Releaser<VSIFree>> data_;
    size_t capacity_ = 0;
};

} // namespace hic_driver

#endif

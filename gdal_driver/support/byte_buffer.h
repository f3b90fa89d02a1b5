/* Memory for samples and files, which can be large and is not cleared. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_BYTE_BUFFER_H
#define HIC_GDAL_DRIVER_SUPPORT_BYTE_BUFFER_H

#include "libhic/base/platform/memory.h"
#include "support/handles.h"

#include <algorithm>
#include <new>

namespace hic_driver {

class ByteBuffer {
  public:
    /* Room for `nbytes`. What was written stays, but may move. */
    GByte *reserve(size_t nbytes) {
        if (nbytes > capacity_) {
            resize(std::max(nbytes, 2 * capacity_));
            /* Huge pages only. A smaller buffer is not worth a call to the system. */
            if (capacity_ >= size_t{2} * HIC_HUGE_PAGE_NBYTES)
                hic_expect_filling(data_.get(), capacity_);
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

    std::unique_ptr<GByte, Releaser<VSIFree>> data_;
    size_t capacity_ = 0;
};

} // namespace hic_driver

#endif

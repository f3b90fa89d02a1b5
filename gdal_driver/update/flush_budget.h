/*
 * Each flush makes a new file, so a program that flushes a large raster after every row would
 * never end. Once flushes have taken long, they get no more than half of the time.
 */
#ifndef HIC_GDAL_DRIVER_UPDATE_FLUSH_BUDGET_H
#define HIC_GDAL_DRIVER_UPDATE_FLUSH_BUDGET_H

#include <chrono>

namespace hic_driver {

class FlushBudget {
  public:
    bool allows_flush() const {
        return count_ < FREE_COUNT || spent_ < FREE_TIME || 2 * spent_ < Clock::now() - start_;
    }

    template <typename Flush> void spend_on(Flush flush) {
        const Clock::time_point before = Clock::now();
        flush();
        spent_ += Clock::now() - before;
        count_++;
    }

  private:
    using Clock = std::chrono::steady_clock;
    static constexpr int FREE_COUNT = 3;
    static constexpr std::chrono::seconds FREE_TIME{10};

    Clock::time_point start_ = Clock::now();
    Clock::duration spent_{};
    long count_ = 0;
};

} // namespace hic_driver

#endif

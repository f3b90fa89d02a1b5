/* The blocks written to a dataset, kept uncompressed until it is coded. */
#ifndef HIC_GDAL_DRIVER_UPDATE_BLOCK_STORE_H
#define HIC_GDAL_DRIVER_UPDATE_BLOCK_STORE_H

#include "metadata/data_types.h"
#include "support/scratch_file.h"

#include <map>
#include <mutex>
#include <set>

namespace hic_driver {

/* GDAL may flush a block from any thread, so each call takes a lock. */
class BlockStore {
  public:
    struct Key {
        const GDALRasterBand *band;
        int column, row;
        bool operator<(const Key &other) const {
            return std::tie(band, row, column) < std::tie(other.band, other.row, other.column);
        }
    };

    explicit BlockStore(std::string folder) : folder_(std::move(folder)) {}

    bool has(const Key &key) const;
    /* A key's block has the same size each time. */
    void write(const Key &key, const void *block, size_t sample_nbytes, size_t sample_count);
    /* Returns false where the block was never written. */
    bool read(const Key &key, void *block, size_t sample_nbytes, size_t sample_count);

    /* Rows and columns, in that order. */
    using Tiles = std::set<std::pair<int, int>>;
    /* Where any band or mask has been written since the last call of either function below. */
    Tiles changed_tiles() const;
    void forget_changes();
    /* Drops all blocks, and frees their room on the disk. */
    void clear();

  private:
    struct Entry {
        /* Set while all samples are equal, as they are in much of a warped raster. */
        std::optional<Sample> only_value;
        std::optional<uint64_t> offset;
    };

    ScratchFile &file();

    mutable std::mutex mutex_;
    std::map<Key, Entry> entries_;
    Tiles changed_tiles_;
    std::string folder_;
    std::optional<ScratchFile> file_;
    uint64_t file_nbytes_ = 0;
};

void fill_with(const Sample &value, void *block, size_t sample_nbytes, size_t sample_count);

} // namespace hic_driver

#endif

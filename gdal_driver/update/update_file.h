/* Handing the changes of a dataset to libhic's update of its file. */
#ifndef HIC_GDAL_DRIVER_UPDATE_UPDATE_FILE_H
#define HIC_GDAL_DRIVER_UPDATE_UPDATE_FILE_H

#include "read/input.h"
#include "update/block_store.h"
#include "write/output.h"

namespace hic_driver {

struct Changes {
    /* The whole new description. */
    ImagePtr image;
    BlockStore::Tiles tiles;
    bool has_all_tiles = false;
    /* Empty to keep the file's. */
    std::string resampling;
    /* A file may not show its EFFORT. Null where that is not known. */
    const char *effort = nullptr;
};

/* Reads the tiles from `dataset`. Returns false where there was nothing to change. */
bool update_file(Input &file, GDALDataset &dataset, const Changes &changes, Progress progress);

} // namespace hic_driver

#endif

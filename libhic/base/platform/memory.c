#include "base/platform/memory.h"

#include "base/platform/files.h"

void *hic_map_path(const char *path, size_t *nbytes) {
    /* Opening a pipe or a device could disturb it. */
    const int file = hic_is_regular_file(path) ? hic_open(path, HIC_OPEN_READ) : -1;
    if (file < 0)
        return NULL;
    hic_file_status status = {0};
    void *mapping = hic_status_of_file(file, &status) ? hic_map_file(file, status.nbytes) : NULL;
    *nbytes = (size_t)status.nbytes;
    hic_close(file);
    return mapping;
}

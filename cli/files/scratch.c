#include "files/scratch.h"

#include "files/paths.h"
#include "libhic/base/platform/files.h"
#include "libhic/base/platform/paths.h"
#include "support/errors.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static hic_status scratch_failed(const scratch_file *file, hic_error *error) {
    if (file->neighbour)
        return io_failed(error, "use a scratch file beside", file->neighbour);
    const int cause = errno;
    char *folder = hic_temporary_folder();
    errno = cause;
    const hic_status status =
        folder ? io_failed(error, "use a scratch file in", folder) : no_memory(error);
    free(folder);
    return status;
}

hic_status scratch_open(scratch_file *file, const char *neighbour, hic_error *error) {
    file->neighbour = neighbour && !is_stream(neighbour) ? neighbour : NULL;
    char *folder = file->neighbour ? hic_folder_of(neighbour) : hic_temporary_folder();
    file->descriptor = folder ? hic_open_nameless(folder) : -1;
    file->is_open = file->descriptor >= 0;
    const hic_status status = file->is_open ? HIC_OK : scratch_failed(file, error);
    free(folder);
    return status;
}

void scratch_close(scratch_file *file) {
    if (file->is_open)
        hic_close(file->descriptor);
    file->is_open = false;
}

hic_status scratch_write(scratch_file *file, uint64_t offset, const void *data, size_t nbytes,
                         hic_error *error) {
    return hic_write_at(file->descriptor, offset, data, nbytes) ? HIC_OK
                                                                : scratch_failed(file, error);
}

hic_status scratch_read(scratch_file *file, uint64_t offset, void *data, size_t nbytes,
                        hic_error *error) {
    const size_t count = hic_read_at(file->descriptor, offset, data, nbytes);
    if (count < nbytes && errno)
        return scratch_failed(file, error);
    memset((char *)data + count, 0, nbytes - count);
    return HIC_OK;
}

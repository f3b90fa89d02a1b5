#include "files/scratch.h"

#include "files/paths.h"
#include "host_common/atomic_file.h"
#include "support/errors.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && folder[0] ? folder : "/tmp";
}

static hic_status scratch_failed(const scratch_file *file, hic_error *error) {
    return file->neighbour ? io_failed(error, "use a scratch file beside", file->neighbour)
                           : io_failed(error, "use a scratch file in", temporary_folder());
}

hic_status scratch_open(scratch_file *file, const char *neighbour, hic_error *error) {
    file->neighbour = neighbour && !is_stream(neighbour) ? neighbour : NULL;
    char *beside = file->neighbour ? strdup(neighbour) : path_in_folder(temporary_folder(), "");
    char *path = beside ? host_create_temporary(beside, &file->descriptor) : NULL;
    file->is_open = path != NULL;
    const hic_status status = path ? HIC_OK : scratch_failed(file, error);
    if (path)
        unlink(path);
    free(path);
    free(beside);
    return status;
}

void scratch_close(scratch_file *file) {
    if (file->is_open)
        close(file->descriptor);
    file->is_open = false;
}

hic_status scratch_write(scratch_file *file, uint64_t offset, const void *data, size_t nbytes,
                         hic_error *error) {
    const bool is_written = lseek(file->descriptor, (off_t)offset, SEEK_SET) >= 0 &&
                            write_all(file->descriptor, data, nbytes);
    return is_written ? HIC_OK : scratch_failed(file, error);
}

hic_status scratch_read(scratch_file *file, uint64_t offset, void *data, size_t nbytes,
                        hic_error *error) {
    errno = 0;
    const size_t count = read_at(file->descriptor, offset, data, nbytes);
    if (count < nbytes && errno)
        return scratch_failed(file, error);
    memset((char *)data + count, 0, nbytes - count);
    return HIC_OK;
}

size_t read_at(int descriptor, uint64_t offset, void *data, size_t nbytes) {
    size_t done = 0;
    for (ssize_t count; done < nbytes; done += count) {
        count = pread(descriptor, (char *)data + done, nbytes - done, (off_t)(offset + done));
        if (count <= 0)
            break;
    }
    return done;
}

bool write_all(int descriptor, const void *data, size_t nbytes) {
    for (size_t done = 0; done < nbytes;) {
        const ssize_t count = write(descriptor, (const char *)data + done, nbytes - done);
        if (count <= 0)
            return false;
        done += count;
    }
    return true;
}

bool copy_stream(int from, int to) {
    char buffer[1 << 16];
    ssize_t count;
    while ((count = read(from, buffer, sizeof buffer)) > 0)
        if (!write_all(to, buffer, count))
            return false;
    return count == 0;
}

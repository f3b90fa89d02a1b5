#include "write/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/platform/file_lock.h"
#include "base/platform/paths.h"

enum { BUFFER_NBYTES = 256 << 10, RENAME_WAIT_MILLISECONDS = 10000 };

static bool may_create_beside(const char *path) {
    char *folder = hic_folder_of(path);
    const bool may = folder && hic_may_write(folder);
    free(folder);
    return may;
}

hic_status hic_output_init(hic_output *output, const hic_writer_settings *settings,
                           hic_error *error) {
    *output = (hic_output){.write = settings->write, .user = settings->user, .file = -1};
    if (!settings->path == !settings->write)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a writer needs a path or a write function");
    if (settings->write)
        return HIC_OK;

    hic_file_status older;
    const bool exists = hic_status_of_path(settings->path, &older);
    if (exists && older.kind == HIC_FILE_FOLDER)
        return hic_fail(error, HIC_ERROR_IO, "cannot create %s: it is a folder", settings->path);
    output->is_device = exists && older.kind == HIC_FILE_DEVICE;
    /* A symbolic link stays, and the file behind it is replaced. */
    output->path =
        exists && !output->is_device ? hic_resolve_path(settings->path) : strdup(settings->path);
    if (output->path && (!exists || hic_may_write(output->path)) &&
        (output->is_device || may_create_beside(output->path)))
        return HIC_OK;
    return errno == ENOMEM ? hic_no_memory(error) : hic_io_failed(error, "create", settings->path);
}

void hic_output_free(hic_output *output) {
    if (output->file >= 0)
        hic_close(output->file);
    if (output->temporary_path)
        hic_remove_file(output->temporary_path);
    free(output->temporary_path);
    free(output->path);
    hic_bytes_free(&output->pending);
    *output = (hic_output){.file = -1};
}

bool hic_output_is_at(const hic_output *output, const char *path) {
    char *resolved = hic_output_is_staged(output) ? hic_resolve_path(path) : NULL;
    const bool is_same =
        output->path && hic_compare_paths(resolved ? resolved : path, output->path) == 0;
    free(resolved);
    return is_same;
}

static hic_status flush(hic_output *output, hic_error *error) {
    const size_t nbytes = output->pending.nbytes;
    output->pending.nbytes = 0;
    errno = 0;
    if (output->write)
        return !nbytes || output->write(output->user, output->pending.data, nbytes)
                   ? HIC_OK
                   : hic_io_failed(error, "write", "the output");
    if (output->file < 0 && output->is_device)
        output->file = hic_open(output->path, HIC_OPEN_WRITE | HIC_OPEN_WAIT);
    else if (output->file < 0)
        output->temporary_path = hic_create_beside(output->path, &output->file);
    if (output->file < 0 || !hic_write_all(output->file, output->pending.data, nbytes))
        return hic_io_failed(error, "write", output->path);
    return HIC_OK;
}

hic_status hic_output_take(hic_output *output, size_t nbytes, uint8_t **room, hic_error *error) {
    output->nbytes += nbytes;
    if (output->pending.nbytes + nbytes > BUFFER_NBYTES)
        HIC_TRY(flush(output, error));
    *room = hic_bytes_reserve(&output->pending, nbytes);
    if (!*room)
        return hic_no_memory(error);
    output->pending.nbytes += nbytes;
    return HIC_OK;
}

hic_status hic_output_close(hic_output *output, hic_error *error) {
    HIC_TRY(flush(output, error));
    if (output->write)
        return HIC_OK;
    if (!output->is_device && !hic_sync(output->file))
        return hic_io_failed(error, "write", output->path);
    const bool is_closed = hic_close(output->file);
    output->file = -1;
    return is_closed ? HIC_OK : hic_io_failed(error, "write", output->path);
}

/* No other writer may come between an update's last look at the file and its rename. */
static hic_status rename_under_lock(const hic_output *output, hic_error *error) {
    const int lock = hic_lock_path(output->path, HIC_LOCK_RENAME, RENAME_WAIT_MILLISECONDS);
    if (lock == HIC_LOCK_BUSY)
        return hic_fail(error, HIC_ERROR_CONFLICT, "%s is locked by another program", output->path);
    hic_status status = HIC_OK;
    if (output->replaces && !hic_path_is_unchanged(output->path, output->replaces))
        status = hic_was_replaced(error, output->path);
    else if (!hic_replace_file(output->temporary_path, output->path))
        status = hic_io_failed(error, "create", output->path);
    if (lock >= 0)
        hic_close(lock);
    return status;
}

hic_status hic_output_commit(hic_output *output, hic_error *error) {
    /* An update has its file open. So has a lock, which on Windows can cost a second rename. */
    if (output->replaces || !hic_replace_unopened_file(output->temporary_path, output->path))
        HIC_TRY(rename_under_lock(output, error));
    free(output->temporary_path);
    output->temporary_path = NULL;
    return HIC_OK;
}

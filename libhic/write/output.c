#define _XOPEN_SOURCE 700 /* NOLINT: the name by which POSIX offers realpath */

#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/platform/files.h"

enum { BUFFER_NBYTES = 256 << 10, MAX_NAME_ATTEMPTS = 10000, RENAME_WAIT_MILLISECONDS = 10000 };

hic_status hic_output_init(hic_output *output, const hic_writer_settings *settings,
                           hic_error *error) {
    *output = (hic_output){.write = settings->write, .user = settings->user, .file = -1};
    if (!settings->path == !settings->write)
        return hic_fail(error, HIC_ERROR_ARGUMENT, "a writer needs a path or a write function");
    if (settings->write)
        return HIC_OK;

    struct stat older;
    const bool exists = stat(settings->path, &older) == 0;
    if (exists && S_ISDIR(older.st_mode))
        return hic_fail(error, HIC_ERROR_IO, "cannot create %s: it is a folder", settings->path);
    output->is_device = exists && !S_ISREG(older.st_mode);
    /* A symbolic link stays, and the file behind it is replaced. */
    output->path =
        exists && !output->is_device ? realpath(settings->path, NULL) : strdup(settings->path);
    output->directory = output->path ? hic_directory_of(output->path) : NULL;
    if (!output->directory && errno == ENOMEM)
        return hic_no_memory(error);
    if (!output->directory || (exists && access(output->path, W_OK) != 0) ||
        (!output->is_device && access(output->directory, W_OK | X_OK) != 0))
        return hic_io_failed(error, "create", settings->path);
    return HIC_OK;
}

void hic_output_free(hic_output *output) {
    if (output->file >= 0)
        close(output->file);
    if (output->temporary_path)
        unlink(output->temporary_path);
    free(output->temporary_path);
    free(output->path);
    free(output->directory);
    hic_bytes_free(&output->pending);
    *output = (hic_output){.file = -1};
}

bool hic_output_is_at(const hic_output *output, const char *path) {
    char *resolved = hic_output_is_staged(output) ? realpath(path, NULL) : NULL;
    const bool is_same = output->path && strcmp(resolved ? resolved : path, output->path) == 0;
    free(resolved);
    return is_same;
}

/* As far as this user may: root keeps the owner, and a member of the group keeps the group. */
static void copy_permissions(const char *older_path, int file) {
    struct stat older;
    if (stat(older_path, &older) != 0)
        return;
    if (fchown(file, older.st_uid, older.st_gid) != 0)
        (void)!fchown(file, (uid_t)-1, older.st_gid);
    fchmod(file, older.st_mode & 0777);
}

/* Not mkstemp, whose mode would ignore the user's umask. */
static void open_temporary(hic_output *output) {
    for (int attempt = 0; attempt < MAX_NAME_ATTEMPTS; attempt++) {
        char name[64];
        (void)snprintf(name, sizeof name, "/.hic-%ld-%d.part", (long)getpid(), attempt);
        char *path = hic_join_text(output->directory, name);
        output->file = path ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666) : -1;
        if (output->file >= 0) {
            output->temporary_path = path;
            copy_permissions(output->path, output->file);
            return;
        }
        free(path);
        if (errno != EEXIST)
            return;
    }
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
        output->file = open(output->path, O_WRONLY | O_CLOEXEC);
    else if (output->file < 0)
        open_temporary(output);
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

/* Makes the new name last. The file is whole either way, so a failure is no error. */
static void sync_directory(const char *path) {
    const int directory = open(path, O_RDONLY | O_CLOEXEC);
    if (directory >= 0) {
        fsync(directory);
        close(directory);
    }
}

hic_status hic_output_close(hic_output *output, hic_error *error) {
    HIC_TRY(flush(output, error));
    if (output->write)
        return HIC_OK;
    if (!output->is_device && fsync(output->file) != 0)
        return hic_io_failed(error, "write", output->path);
    const int closed = close(output->file);
    output->file = -1;
    return closed == 0 ? HIC_OK : hic_io_failed(error, "write", output->path);
}

static hic_status rename_locked(hic_output *output, hic_error *error) {
    if (output->replaces && !hic_path_has_identity(output->path, output->replaces))
        return hic_was_replaced(error, output->path);
    if (rename(output->temporary_path, output->path) != 0)
        return hic_io_failed(error, "create", output->path);
    free(output->temporary_path);
    output->temporary_path = NULL;
    return HIC_OK;
}

hic_status hic_output_commit(hic_output *output, hic_error *error) {
    /* No other writer may come between an update's last look at the file and its rename. */
    const int lock = hic_lock_path(output->path, HIC_LOCK_RENAME, RENAME_WAIT_MILLISECONDS);
    if (lock == HIC_LOCK_BUSY)
        return hic_fail(error, HIC_ERROR_CONFLICT, "%s is locked by another program", output->path);
    const hic_status status = rename_locked(output, error);
    if (lock >= 0)
        close(lock);
    if (status == HIC_OK)
        sync_directory(output->directory);
    return status;
}

#include "base/platform/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/platform/paths.h"

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

/* macOS refuses to move 2 GB in one call. */
enum { MAX_STEP_NBYTES = 1 << 30 };

static size_t step_of(size_t nbytes) { return nbytes < MAX_STEP_NBYTES ? nbytes : MAX_STEP_NBYTES; }

static bool translate(const struct stat *facts, hic_file_status *status) {
    *status = (hic_file_status){.kind = S_ISREG(facts->st_mode)   ? HIC_FILE_REGULAR
                                        : S_ISDIR(facts->st_mode) ? HIC_FILE_FOLDER
                                                                  : HIC_FILE_DEVICE,
                                .device = (uint64_t)facts->st_dev,
                                .inode = facts->st_ino,
                                .nbytes = (uint64_t)facts->st_size,
                                .modified_seconds = facts->st_mtim.tv_sec,
                                .modified_nanoseconds = facts->st_mtim.tv_nsec};
    return true;
}

bool hic_status_of_file(int file, hic_file_status *status) {
    struct stat facts;
    return fstat(file, &facts) == 0 && translate(&facts, status);
}

bool hic_status_of_path(const char *path, hic_file_status *status) {
    struct stat facts;
    return stat(path, &facts) == 0 && translate(&facts, status);
}

bool hic_may_write(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 &&
           access(path, S_ISDIR(facts.st_mode) ? W_OK | X_OK : W_OK) == 0;
}

int hic_open(const char *path, unsigned flags) {
    return open(path, O_CLOEXEC | (flags & HIC_OPEN_WRITE ? O_WRONLY : O_RDONLY) |
                          (flags & HIC_OPEN_WAIT ? 0 : O_NONBLOCK));
}

int hic_create(const char *path, const char *model_path) {
    struct stat model;
    const bool has_model = stat(model_path, &model) == 0;
    const int file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, has_model ? 0600 : 0666);
    if (file < 0 || !has_model)
        return file;
    /* As far as this user may: root keeps the owner, and a member of the group keeps the group. */
    if (fchown(file, model.st_uid, model.st_gid) != 0)
        (void)!fchown(file, (uid_t)-1, model.st_gid);
    fchmod(file, model.st_mode & 0777);
    return file;
}

int hic_open_nameless(const char *folder) {
    char *path = hic_path_in_folder(folder, ".hic-spool-XXXXXX");
    const int file = path ? mkstemp(path) : -1;
    if (file >= 0) {
        unlink(path);
        fcntl(file, F_SETFD, FD_CLOEXEC);
    }
    free(path);
    return file;
}

int hic_duplicate(int file) { return fcntl(file, F_DUPFD_CLOEXEC, 0); }

bool hic_close(int file) { return close(file) == 0; }

ptrdiff_t hic_read_some(int file, void *data, size_t nbytes) {
    for (;;) {
        const ssize_t count = read(file, data, step_of(nbytes));
        if (count >= 0 || errno != EINTR)
            return count;
    }
}

bool hic_write_all(int file, const void *data, size_t nbytes) {
    for (size_t done = 0; done < nbytes;) {
        errno = 0;
        const ssize_t count = write(file, (const uint8_t *)data + done, step_of(nbytes - done));
        if (count > 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

size_t hic_read_at(int file, uint64_t offset, void *data, size_t nbytes) {
    size_t done = 0;
    while (done < nbytes) {
        errno = 0;
        const ssize_t count =
            pread(file, (uint8_t *)data + done, step_of(nbytes - done), (off_t)(offset + done));
        if (count > 0)
            done += (size_t)count;
        else if (errno != EINTR)
            break;
    }
    return done;
}

bool hic_write_at(int file, uint64_t offset, const void *data, size_t nbytes) {
    return lseek(file, (off_t)offset, SEEK_SET) >= 0 && hic_write_all(file, data, nbytes);
}

bool hic_sync(int file) { return fsync(file) == 0; }

bool hic_replace_file(const char *new_path, const char *path) {
    if (rename(new_path, path) != 0)
        return false;
    /* The file is whole either way, so a failure from here on is no error. */
    char *folder_path = hic_folder_of(path);
    const int folder = folder_path ? hic_open(folder_path, HIC_OPEN_READ) : -1;
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    free(folder_path);
    return true;
}

bool hic_replace_unopened_file(const char *new_path, const char *path) {
    (void)new_path, (void)path;
    errno = ENOSYS;
    return false;
}

bool hic_remove_file(const char *path) { return unlink(path) == 0; }

bool hic_make_folder(const char *path) { return mkdir(path, 0777) == 0; }

bool hic_remove_folder(const char *path) { return rmdir(path) == 0; }

static bool list_entries(DIR *entries, hic_name_fn take, void *context) {
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(entries);
        if (!entry)
            return errno == 0;
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0 &&
            !take(context, entry->d_name))
            return false;
    }
}

bool hic_list_folder(const char *folder, hic_name_fn take, void *context) {
    DIR *entries = opendir(folder);
    if (!entries)
        return false;
    const bool is_listed = list_entries(entries, take, context);
    const int cause = errno;
    closedir(entries);
    errno = cause;
    return is_listed;
}

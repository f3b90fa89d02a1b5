#include "base/platform/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool hic_write_all(int file, const void *data, size_t nbytes) {
    for (size_t done = 0; done < nbytes;) {
        errno = 0;
        const ssize_t count = write(file, (const uint8_t *)data + done, nbytes - done);
        if (count > 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

bool hic_read_all(int file, uint64_t offset, void *data, size_t nbytes) {
    for (size_t done = 0; done < nbytes;) {
        errno = 0;
        const ssize_t count =
            pread(file, (uint8_t *)data + done, nbytes - done, (off_t)(offset + done));
        if (count > 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

int hic_open_nameless(const char *directory) {
    char *path = hic_join_text(directory, "/.hic-spool-XXXXXX");
    const int file = path ? mkstemp(path) : -1;
    if (file >= 0) {
        unlink(path);
        fcntl(file, F_SETFD, FD_CLOEXEC);
    }
    free(path);
    return file;
}

char *hic_directory_of(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return strdup(".");
    return strndup(path, slash == path ? 1 : (size_t)(slash - path));
}

char *hic_join_text(const char *start, const char *end) {
    const size_t nbytes = strlen(start) + strlen(end) + 1;
    char *text = malloc(nbytes);
    if (text)
        (void)snprintf(text, nbytes, "%s%s", start, end);
    return text;
}

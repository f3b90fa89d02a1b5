#include "support/files.h"

#include "host_common/atomic_file.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

const char *format_of_file(const char *path) {
    static const char *const starts[][2] = {{"II*", "TIFF"},
                                            {"II+", "TIFF"},
                                            {"MM\0", "TIFF"},
                                            {"\x89PN", "PNG"},
                                            {"\xff\xd8\xff", "JPEG"}};
    char start[3] = "";
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK);
    if (descriptor < 0)
        return NULL;
    const bool is_read = pread(descriptor, start, sizeof start, 0) == sizeof start;
    close(descriptor);
    for (size_t i = 0; is_read && i < COUNT_OF(starts); i++)
        if (memcmp(start, starts[i][0], sizeof start) == 0)
            return starts[i][1];
    return NULL;
}

static bool exist_as_one(const char *path, const char *other) {
    struct stat first, second;
    return path && other && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool is_same_file(const char *path, const char *other) {
    if (strcmp(host_base_name(path), host_base_name(other)) != 0)
        return exist_as_one(path, other);
    char *folder = host_path_beside(path, "."), *other_folder = host_path_beside(other, ".");
    const bool is_same = exist_as_one(path, other) || exist_as_one(folder, other_folder);
    free(folder);
    free(other_folder);
    return is_same;
}

hic_status check_output(const char *output, const char *input, hic_error *error) {
    struct stat status;
    if (strcmp(output, "-") == 0)
        return usage_error(error, "the output must be a file, not standard output");
    if (stat(output, &status) == 0 && !S_ISREG(status.st_mode))
        return usage_error(error, "the output %s is not a regular file", output);
    if (is_same_file(output, input))
        return usage_error(error, "the output %s would overwrite the input %s", output, input);
    return HIC_OK;
}

hic_status pending_file_create(pending_file *file, const char *path, hic_error *error) {
    file->path = path;
    file->temporary_path = host_create_temporary(path, &file->descriptor);
    if (!file->temporary_path)
        return io_failed(error, "create", path);
    /* The new file is private. A file system without modes refuses this, harmlessly. */
    const mode_t mask = umask(0);
    umask(mask);
    struct stat older;
    (void)fchmod(file->descriptor, stat(path, &older) == 0 ? older.st_mode & 0777 : 0666 & ~mask);
    return HIC_OK;
}

static void release(pending_file *file) {
    close(file->descriptor);
    free(file->temporary_path);
    file->temporary_path = NULL;
}

hic_status pending_file_commit(pending_file *file, hic_error *error) {
    if (fsync(file->descriptor) != 0)
        return io_failed(error, "write", file->path);
    TRY(check_interrupt(error));
    if (!host_replace_file(file->temporary_path, file->path))
        return io_failed(error, "create", file->path);
    release(file);
    return HIC_OK;
}

void pending_file_discard(pending_file *file) {
    if (!file->temporary_path)
        return;
    unlink(file->temporary_path);
    release(file);
}

hic_status open_scratch_file(const char *neighbour, int *descriptor, hic_error *error) {
    char *path = host_create_temporary(neighbour, descriptor);
    if (!path)
        return io_failed(error, "create a scratch file beside", neighbour);
    unlink(path);
    free(path);
    return HIC_OK;
}

static hic_status read_stream(FILE *stream, const char *path, char **text, hic_error *error) {
    size_t capacity = 0;
    const ssize_t nbytes = getdelim(text, &capacity, '\0', stream);
    if (ferror(stream))
        return io_failed(error, "read", path);
    if (nbytes <= 0)
        return bad_data(error, "%s is empty", path);
    if (strlen(*text) < (size_t)nbytes)
        return bad_data(error, "%s is not plain text; if it is UTF-16, save it as UTF-8", path);
    const char *rest = after_prefix(*text, "\xef\xbb\xbf");
    if (rest)
        memmove(*text, rest, strlen(rest) + 1);
    return HIC_OK;
}

hic_status read_text_file(const char *path, char **text, hic_error *error) {
    const bool is_standard_input = strcmp(path, "-") == 0;
    FILE *stream = is_standard_input ? stdin : fopen(path, "rb");
    if (!stream)
        return io_failed(error, "open", path);
    char *read = NULL;
    const hic_status status = read_stream(stream, path, &read, error);
    if (!is_standard_input)
        (void)fclose(stream);
    if (status == HIC_OK)
        *text = read;
    else
        free(read);
    return status;
}

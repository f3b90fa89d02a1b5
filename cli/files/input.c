#include "files/input.h"

#include "files/paths.h"
#include "files/scratch.h"
#include "support/errors.h"
#include "support/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Every format but JPEG is read out of order, which a pipe does not allow. */
static hic_status spool_standard_input(int *descriptor, hic_error *error) {
    static scratch_file spool;
    if (!spool.is_open) {
        if (isatty(STDIN_FILENO))
            return usage_error(error, "standard input is a terminal; name a file, or pipe one in");
        TRY(scratch_open(&spool, NULL, error));
        if (!copy_stream(STDIN_FILENO, spool.descriptor))
            return io_failed(error, "copy", "standard input to a scratch file");
    }
    *descriptor = dup(spool.descriptor);
    return HIC_OK;
}

hic_status input_open(input_file *file, const char *path, hic_error *error) {
    *file = (input_file){.path = path, .name = input_name(path)};
    if (is_stream(path))
        TRY(spool_standard_input(&file->descriptor, error));
    else /* Without O_NONBLOCK, opening a pipe would wait for its writer. */
        file->descriptor = open(path, O_RDONLY | O_NONBLOCK);
    file->is_open = file->descriptor >= 0;
    struct stat status;
    if (!file->is_open || fstat(file->descriptor, &status) != 0)
        return io_failed(error, "open", file->name);
    if (!S_ISREG(status.st_mode))
        return usage_error(error, "the input %s is not a regular file", path);
    file->nbytes = status.st_size;
    return HIC_OK;
}

void input_close(input_file *file) {
    if (file->is_open)
        close(file->descriptor);
    file->is_open = false;
}

bool input_read(const input_file *file, uint64_t offset, void *data, size_t nbytes) {
    return offset <= file->nbytes && read_at(file->descriptor, offset, data, nbytes) == nbytes;
}

file_format input_format(const input_file *file) {
    static const struct {
        char start[4];
        file_format format;
    } starts[] = {{"II*", FORMAT_TIFF},
                  {"II+", FORMAT_TIFF},
                  {"MM\0", FORMAT_TIFF},
                  {"\x89PN", FORMAT_PNG},
                  {"\xff\xd8\xff", FORMAT_JPEG}};
    char start[HIC_SIGNATURE_NBYTES];
    const size_t nbytes = read_at(file->descriptor, 0, start, sizeof start);
    for (size_t i = 0; nbytes >= 3 && i < COUNT_OF(starts); i++)
        if (memcmp(start, starts[i].start, 3) == 0)
            return starts[i].format;
    return hic_has_signature(start, nbytes) ? FORMAT_HIC : FORMAT_UNKNOWN;
}

file_format format_of_file(const char *path) {
    input_file file;
    hic_error unused;
    const file_format format =
        input_open(&file, path, &unused) == HIC_OK ? input_format(&file) : FORMAT_UNKNOWN;
    input_close(&file);
    return format;
}

const char *format_name(file_format format) {
    static const char *const names[] = {[FORMAT_UNKNOWN] = "unknown",
                                        [FORMAT_HIC] = "HIC",
                                        [FORMAT_TIFF] = "TIFF",
                                        [FORMAT_PNG] = "PNG",
                                        [FORMAT_JPEG] = "JPEG"};
    return names[format];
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
    const bool is_standard_input = is_stream(path);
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

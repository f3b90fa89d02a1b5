#include "files/input.h"

#include "files/paths.h"
#include "files/scratch.h"
#include "host_common/byte_buffer.h"
#include "libhic/base/platform/console.h"
#include "libhic/base/platform/files.h"
#include "support/errors.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

static bool copy_standard_input(int to) {
    char block[1 << 16];
    ptrdiff_t count;
    while ((count = hic_read_some(HIC_STANDARD_INPUT, block, sizeof block)) > 0)
        if (!hic_write_all(to, block, count))
            return false;
    return count == 0;
}

/* Every format but JPEG is read out of order, which a pipe does not allow. */
static hic_status spool_standard_input(int *descriptor, hic_error *error) {
    static scratch_file spool;
    if (!spool.is_open) {
        if (hic_is_terminal(HIC_STANDARD_INPUT))
            return usage_error(error, "standard input is a terminal; name a file, or pipe one in");
        TRY(scratch_open(&spool, NULL, error));
        if (!copy_standard_input(spool.descriptor))
            return io_failed(error, "copy", "standard input to a scratch file");
    }
    *descriptor = hic_duplicate(spool.descriptor);
    return HIC_OK;
}

hic_status check_is_local(const char *path, hic_error *error) {
    const bool is_virtual = after_prefix(path, "/vsi") != NULL;
    if ((!is_virtual && !strstr(path, "://")) || hic_is_regular_file(path))
        return HIC_OK;
    return fail(error, HIC_ERROR_IO,
                "cannot open %s: hic reads only local files. GDAL's programs, such as gdalinfo, "
                "read others%s",
                path, is_virtual ? "" : ", with /vsicurl/ before the URL");
}

hic_status input_open(input_file *file, const char *path, hic_error *error) {
    *file = (input_file){.path = path, .name = input_name(path)};
    TRY(check_is_local(path, error));
    if (is_stream(path))
        TRY(spool_standard_input(&file->descriptor, error));
    else
        file->descriptor = hic_open(path, HIC_OPEN_READ);
    file->is_open = file->descriptor >= 0;
    hic_file_status status;
    if (!file->is_open || !hic_status_of_file(file->descriptor, &status))
        return io_failed(error, "open", file->name);
    if (status.kind != HIC_FILE_REGULAR)
        return usage_error(error, "the input %s is not a regular file", path);
    file->nbytes = status.nbytes;
    return HIC_OK;
}

void input_close(input_file *file) {
    if (file->is_open)
        hic_close(file->descriptor);
    file->is_open = false;
}

bool input_read(const input_file *file, uint64_t offset, void *data, size_t nbytes) {
    return offset <= file->nbytes && hic_read_at(file->descriptor, offset, data, nbytes) == nbytes;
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
    const size_t nbytes = hic_read_at(file->descriptor, 0, start, sizeof start);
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

static hic_status read_text(int file, const char *path, host_buffer *text, hic_error *error) {
    char block[4096];
    ptrdiff_t count;
    while ((count = hic_read_some(file, block, sizeof block)) > 0 && !text->has_failed) {
        if (memchr(block, '\0', count))
            return bad_data(error, "%s is not plain text; if it is UTF-16, save it as UTF-8", path);
        host_append(text, block, count);
    }
    if (count < 0)
        return io_failed(error, "read", path);
    if (text->has_failed)
        return no_memory(error);
    if (!text->data)
        return bad_data(error, "%s is empty", path);
    const char *rest = after_prefix((char *)text->data, "\xef\xbb\xbf");
    if (rest)
        memmove(text->data, rest, strlen(rest) + 1);
    return HIC_OK;
}

hic_status read_text_file(const char *path, char **text, hic_error *error) {
    const int file = is_stream(path) ? hic_duplicate(HIC_STANDARD_INPUT)
                                     : hic_open(path, HIC_OPEN_READ | HIC_OPEN_WAIT);
    if (file < 0)
        return io_failed(error, "open", path);
    host_buffer read = {0};
    const hic_status status = read_text(file, path, &read, error);
    hic_close(file);
    if (status == HIC_OK)
        *text = (char *)read.data;
    else
        free(read.data);
    return status;
}

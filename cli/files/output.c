#include "files/output.h"

#include "files/paths.h"
#include "files/scratch.h"
#include "libhic/base/platform/console.h"
#include "libhic/base/platform/files.h"
#include "support/errors.h"
#include "support/interrupts.h"

#include <errno.h>
#include <stdlib.h>

static bool is_standard_input(const char *path) {
    hic_file_status named, input;
    return hic_status_of_path(path, &named) && hic_status_of_file(HIC_STANDARD_INPUT, &input) &&
           hic_is_one_file(&named, &input);
}

hic_status check_output(const char *output, const char *input, hic_error *error) {
    hic_file_status status;
    if (is_stream(output))
        return HIC_OK;
    if (hic_status_of_path(output, &status) && status.kind != HIC_FILE_REGULAR)
        return usage_error(error, "the output %s is not a regular file%s", output,
                           status.kind == HIC_FILE_FOLDER ? "; --output-dir names a folder" : "");
    if (is_stream(input) ? is_standard_input(output) : is_same_file(output, input))
        return usage_error(error, "the output %s would overwrite the input %s", output, input);
    return HIC_OK;
}

hic_status check_replacement(const char *output, file_format format, bool is_forced,
                             hic_error *error) {
    hic_file_status status;
    if (is_forced)
        return HIC_OK;
    if (is_stream(output))
        return hic_is_terminal(HIC_STANDARD_OUTPUT)
                   ? usage_error(error,
                                 "standard output is a terminal; redirect it, or name a file")
                   : HIC_OK;
    /* An empty file, as mktemp makes, holds nothing to lose. */
    if (!hic_status_of_path(output, &status) || status.nbytes == 0 ||
        format_of_file(output) == format)
        return HIC_OK;
    return usage_error(error,
                       "the output %s exists and is not a %s file: --force replaces it, and "
                       "--output-dir makes every name an input",
                       output, format_name(format));
}

static hic_status create_for_stream(pending_file *file, hic_error *error) {
    scratch_file scratch = {0};
    TRY(scratch_open(&scratch, NULL, error));
    file->descriptor = scratch.descriptor;
    file->is_open = true;
    return HIC_OK;
}

hic_status pending_file_create(pending_file *file, const char *path, hic_error *error) {
    file->name = output_name(path);
    if (is_stream(path))
        return create_for_stream(file, error);
    file->target = resolved_path(path);
    if (file->target && (!hic_is_regular_file(path) || hic_may_write(file->target)))
        file->temporary_path = hic_create_beside(file->target, &file->descriptor);
    if (!file->temporary_path)
        return io_failed(error, "create", path);
    file->is_open = true;
    return HIC_OK;
}

static bool copy_to_standard_output(int file) {
    char block[1 << 16];
    size_t count = sizeof block;
    for (uint64_t offset = 0; count == sizeof block; offset += count) {
        count = hic_read_at(file, offset, block, sizeof block);
        if ((count < sizeof block && errno) || !hic_write_all(HIC_STANDARD_OUTPUT, block, count))
            return false;
    }
    return true;
}

hic_status pending_file_commit(pending_file *file, hic_error *error) {
    if (!file->target)
        return copy_to_standard_output(file->descriptor) ? HIC_OK
                                                         : io_failed(error, "write to", file->name);
    if (!hic_sync(file->descriptor))
        return io_failed(error, "write", file->name);
    file->is_open = false;
    if (!hic_close(file->descriptor))
        return io_failed(error, "write", file->name);
    TRY(check_interrupt(error));
    if (!hic_replace_file(file->temporary_path, file->target))
        return io_failed(error, "create", file->name);
    free(file->temporary_path);
    file->temporary_path = NULL;
    return HIC_OK;
}

void pending_file_discard(pending_file *file) {
    if (file->is_open)
        hic_close(file->descriptor);
    if (file->temporary_path)
        hic_remove_file(file->temporary_path);
    free(file->temporary_path);
    free(file->target);
    *file = (pending_file){0};
}

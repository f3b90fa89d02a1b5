#include "files/output.h"

#include "files/paths.h"
#include "files/scratch.h"
#include "host_common/atomic_file.h"
#include "support/errors.h"
#include "support/interrupts.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static mode_t creation_mask;

void outputs_start(void) {
    creation_mask = umask(0);
    umask(creation_mask);
}

hic_status check_output(const char *output, const char *input, hic_error *error) {
    struct stat status;
    if (is_stream(output))
        return HIC_OK;
    if (stat(output, &status) == 0 && !S_ISREG(status.st_mode))
        return usage_error(error, "the output %s is not a regular file%s", output,
                           S_ISDIR(status.st_mode) ? "; --output-dir names a folder" : "");
    if (is_same_file(output, is_stream(input) ? "/dev/stdin" : input))
        return usage_error(error, "the output %s would overwrite the input %s", output, input);
    return HIC_OK;
}

hic_status check_replacement(const char *output, file_format format, bool is_forced,
                             hic_error *error) {
    struct stat status;
    if (is_forced)
        return HIC_OK;
    if (is_stream(output))
        return isatty(STDOUT_FILENO)
                   ? usage_error(error,
                                 "standard output is a terminal; redirect it, or name a file")
                   : HIC_OK;
    /* An empty file, as mktemp makes, holds nothing to lose. */
    if (stat(output, &status) != 0 || status.st_size == 0 || format_of_file(output) == format)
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
    struct stat older;
    const bool exists = stat(path, &older) == 0;
    file->target = resolved_path(path);
    if (file->target && (!exists || access(file->target, W_OK) == 0))
        file->temporary_path = host_create_temporary(file->target, &file->descriptor);
    if (!file->temporary_path)
        return io_failed(error, "create", path);
    file->is_open = true;
    /* The new file is private. A file system without modes refuses this, harmlessly. */
    (void)fchmod(file->descriptor, exists ? older.st_mode & 0777 : 0666 & ~creation_mask);
    return HIC_OK;
}

hic_status pending_file_commit(pending_file *file, hic_error *error) {
    if (!file->target)
        return lseek(file->descriptor, 0, SEEK_SET) == 0 &&
                       copy_stream(file->descriptor, STDOUT_FILENO)
                   ? HIC_OK
                   : io_failed(error, "write to", file->name);
    if (fsync(file->descriptor) != 0)
        return io_failed(error, "write", file->name);
    TRY(check_interrupt(error));
    if (!host_replace_file(file->temporary_path, file->target))
        return io_failed(error, "create", file->name);
    free(file->temporary_path);
    file->temporary_path = NULL;
    return HIC_OK;
}

void pending_file_discard(pending_file *file) {
    if (file->is_open)
        close(file->descriptor);
    if (file->temporary_path)
        unlink(file->temporary_path);
    free(file->temporary_path);
    free(file->target);
    *file = (pending_file){0};
}

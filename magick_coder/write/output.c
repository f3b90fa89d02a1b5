/* For realpath. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier) */

#include "write/output.h"

#include "libhic/base/platform/files.h"
#include "metadata/originals.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool starts_with(const char *text, const char *start) {
    return LocaleNCompare(text, start, strlen(start)) == 0;
}

static bool is_standard_stream(const char *name) {
    return name[0] == '\0' || strcmp(name, "-") == 0 || starts_with(name, "fd:");
}

/* Whether the name is one of those that OpenBlob gives a meaning of its own. */
static bool is_special_name(const char *name) {
    char extension[MaxTextExtent];
    GetPathComponent(name, ExtensionPath, extension);
    static const char *const compressed[] = {"bz2", "gz", "svgz", "wmz", "Z"};
    for (size_t i = 0; i < sizeof compressed / sizeof *compressed; i++)
        if (LocaleCompare(extension, compressed[i]) == 0)
            return true;
    return is_standard_stream(name) || name[0] == '|' || starts_with(name, "/dev/stdout") ||
           starts_with(name, "/dev/fd/") || starts_with(name, "/proc/");
}

/* A device is libhic's too, because version 7 does not report that one is full. */
static bool goes_by_path(const coder_context *context, bool hold_back) {
    const ImageInfo *info = context->info;
    const char *name = context->image->filename;
    if (info->blob || info->stream || info->file || is_special_name(name))
        return false;
    struct stat status;
    /* A link to a file that is yet to be made is left to OpenBlob, to follow or refuse. */
    if (stat(name, &status) != 0)
        return lstat(name, &status) != 0;
    return S_ISREG(status.st_mode) || (S_ISCHR(status.st_mode) && !hold_back);
}

/* Numbers a frame as OpenBlob would: by the name's own %d, or else as NAME-1.hic. */
static void name_frame(coder_context *context, char path[MaxTextExtent]) {
    Image *image = context->image;
    InterpretImageFilename(context->info, image, image->filename, (int)image->scene,
                           path AND_EXCEPTION(context->exception));
    if (strcmp(path, image->filename) != 0 || (!image->previous && !image->next))
        return;
    char root[MaxTextExtent], extension[MaxTextExtent];
    GetPathComponent(image->filename, RootPath, root);
    GetPathComponent(image->filename, ExtensionPath, extension);
    FormatLocaleString(path, MaxTextExtent, "%s-%zu%s%s", root, image->scene,
                       extension[0] ? "." : "", extension);
}

static bool is_allowed(coder_context *context, const char *path) {
    return IsRightsAuthorized(PathPolicyDomain, WritePolicyRights, path) ||
           coder_fail(context, PolicyError, "the security policy does not allow writing %s", path);
}

static bool choose_path(coder_context *context, char path[MaxTextExtent]) {
    if (!is_allowed(context, context->image->filename))
        return false;
    name_frame(context, path);
    CopyMagickString(context->image->filename, path, MaxTextExtent);
    if (!is_allowed(context, path))
        return false;
    /* Other coders write through a link, where a rename would replace it. */
    struct stat status;
    char *target =
        lstat(path, &status) == 0 && S_ISLNK(status.st_mode) ? realpath(path, NULL) : NULL;
    if (target)
        CopyMagickString(path, target, MaxTextExtent);
    free(target);
    return is_allowed(context, path);
}

static bool write_blob(void *user, const void *data, size_t nbytes) {
    coder_output *output = user;
    coder_context *context = output->context;
    if (!output->is_blob_open)
        output->is_blob_open =
            OpenBlob(context->info, context->image, WriteBinaryBlobMode, context->exception);
    return output->is_blob_open && WriteBlob(context->image, nbytes, data) == (ssize_t)nbytes;
}

static bool report_progress(void *user, double fraction) {
    coder_output *output = user;
    const size_t percent = (size_t)(fraction * 100);
    if (percent <= output->percent_reported)
        return true;
    output->percent_reported = percent;
    return coder_progress(output->context, "Save/Image", percent, 100);
}

static void report_notice(void *user, const char *message) {
    const coder_output *output = user;
    coder_report(output->context, CoderWarning, "%s", message);
}

/* Where mogrify has moved the older file of this name, if it has. */
static bool find_backup(const coder_context *context, char backup[MaxTextExtent]) {
    const char *name = context->image->filename;
    struct stat status;
    if (!strstr(GetClientName(), "mogrify") || lstat(name, &status) == 0)
        return false;
    /* mogrify adds tildes until the name is free, so its backup has the most. */
    char candidate[MaxTextExtent];
    backup[0] = '\0';
    CopyMagickString(candidate, name, sizeof candidate);
    while (ConcatenateMagickString(candidate, "~", sizeof candidate) < sizeof candidate &&
           lstat(candidate, &status) == 0)
        CopyMagickString(backup, candidate, MaxTextExtent);
    /* A rename sets the change time, which tells this run's backup from an older one. */
    return backup[0] && lstat(backup, &status) == 0 &&
           status.st_ctime + 1 >= context->image->timestamp;
}

static bool may_replace(coder_context *context) {
    char path[MaxTextExtent];
    if (!find_backup(context, path))
        name_frame(context, path);
    return originals_check(context, path);
}

bool output_open(coder_context *context, bool hold_back, coder_output *output,
                 hic_writer_settings *settings) {
    *output = (coder_output){.context = context};
    settings->user = output;
    settings->progress = report_progress;
    settings->notice = report_notice;
    if (!may_replace(context))
        return false;
    if (!goes_by_path(context, hold_back)) {
        settings->write = write_blob;
        return true;
    }
    if (!choose_path(context, output->path))
        return false;
    if (hold_back)
        FormatLocaleString(output->staging_path, MaxTextExtent, "%s.%ld.part", output->path,
                           (long)getpid());
    settings->path = hold_back ? output->staging_path : output->path;
    return true;
}

static bool close_blob(coder_context *context, bool is_written) {
    /* ImageMagick does not flush a stream that it leaves open, so it misses a full disk there. */
    const bool is_flushed = !is_standard_stream(context->image->filename) || fflush(NULL) == 0;
    /* What this returns means failure in some releases and success in others. */
    CloseBlob(context->image);
    return is_written && ((is_flushed && !GetBlobError(context->image)) ||
                          coder_fail(context, BlobError, "cannot write: %s", strerror(errno)));
}

bool output_close(coder_output *output, bool is_written) {
    coder_context *context = output->context;
    if (output->is_blob_open)
        return close_blob(context, is_written);
    if (output->staging_path[0]) {
        if (is_written && !hic_replace_file(output->staging_path, output->path))
            is_written = coder_fail(context, BlobError, "cannot write: %s", strerror(errno));
        if (!is_written)
            (void)remove(output->staging_path);
    }
    /* -verbose and %b show this as the file's size. */
    struct stat status;
    if (is_written && stat(output->path, &status) == 0)
        context->image->extent = (MagickSizeType)status.st_size;
    return is_written;
}

void output_undo_backup(const coder_context *context) {
    char backup[MaxTextExtent];
    if (find_backup(context, backup))
        (void)rename(backup, context->image->filename);
}

#include "metadata/originals.h"

#include "libhic/base/platform/files.h"
#include "libhic/base/platform/threads.h"
#include "support/defines.h"

#define ARTIFACT "hic-only"

/*
 * The files are listed apart from the images, because a result has only the artifacts of its
 * first source. A ring, since a batch is done with its older files.
 */
enum { RING_SIZE = 4096 };
static hic_file_status ring[RING_SIZE];
static size_t protected_count;
static hic_mutex lock = HIC_MUTEX_INIT;

void originals_protect(coder_context *context, const char *kept) {
    SetImageArtifact(context->image, ARTIFACT, kept);
    hic_file_status file;
    const char *name = context->image->filename;
    const bool exists = LocaleCompare(name, "-") == 0
                            ? hic_status_of_file(HIC_STANDARD_INPUT, &file)
                            : hic_status_of_path(name, &file);
    if (!exists || file.kind != HIC_FILE_REGULAR)
        return;
    hic_mutex_lock(&lock);
    ring[protected_count++ % RING_SIZE] = file;
    hic_mutex_unlock(&lock);
}

static bool is_protected(const char *path) {
    hic_file_status file;
    bool is_listed = false;
    if (!hic_status_of_path(path, &file))
        return false;
    hic_mutex_lock(&lock);
    for (size_t i = 0; i < protected_count && i < RING_SIZE; i++)
        is_listed |= hic_is_unchanged(&file, &ring[i]);
    hic_mutex_unlock(&lock);
    return is_listed;
}

bool originals_check(coder_context *context, const char *path) {
    const char *answer = defines_find(context, DEFINE_REPLACE_ORIGINAL);
    const ssize_t choice =
        answer ? ParseCommandOption(MagickBooleanOptions, MagickFalse, answer) : 0;
    if (choice < 0)
        return coder_fail(context, OptionError,
                          "hic:replace-original is \"%s\", but takes true or false", answer);
    /* A program that runs for long may well write something unrelated there. */
    const char *kept = GetImageArtifact(context->image, ARTIFACT);
    if (choice || !(kept || coder_is_in_command()) || !is_protected(path))
        return true;
    return coder_fail(context, CoderError,
                      "the file is not replaced, because only %s was read; write another file, "
                      "use hic edit, or give -define hic:replace-original=true",
                      kept ? kept : "a part or a picture of it");
}

void originals_note_loss(coder_context *context) {
    const char *kept = GetImageArtifact(context->image, ARTIFACT);
    if (kept)
        coder_note_loss(context, "only %s is stored; GDAL or hic keeps the samples", kept);
}

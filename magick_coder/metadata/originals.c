#include "metadata/originals.h"

#include "support/defines.h"

#include <pthread.h>
#include <sys/stat.h>

#define ARTIFACT "hic-only"

/*
 * The files are listed apart from the images, because a result has only the artifacts of its
 * first source. A ring, since a batch is done with its older files.
 */
enum { RING_SIZE = 4096 };
static struct protected_file {
    dev_t device;
    ino_t inode;
    off_t nbytes;
    time_t modified;
} ring[RING_SIZE];
static size_t protected_count;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void originals_protect(coder_context *context, const char *kept) {
    SetImageArtifact(context->image, ARTIFACT, kept);
    struct stat file;
    const char *name = context->image->filename;
    const bool is_standard_input = LocaleCompare(name, "-") == 0;
    if (stat(is_standard_input ? "/dev/stdin" : name, &file) != 0 || !S_ISREG(file.st_mode))
        return;
    pthread_mutex_lock(&lock);
    ring[protected_count++ % RING_SIZE] =
        (struct protected_file){file.st_dev, file.st_ino, file.st_size, file.st_mtime};
    pthread_mutex_unlock(&lock);
}

static bool is_protected(const char *path) {
    struct stat file;
    bool is_listed = false;
    if (stat(path, &file) != 0)
        return false;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < protected_count && i < RING_SIZE; i++)
        is_listed |= ring[i].device == file.st_dev && ring[i].inode == file.st_ino &&
                     ring[i].nbytes == file.st_size && ring[i].modified == file.st_mtime;
    pthread_mutex_unlock(&lock);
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

#include "read/input.h"

static bool read_range(coder_input *input, hic_range range) {
    const off_t offset = (off_t)range.offset;
    if (input->spool)
        return fseeko(input->spool, offset, SEEK_SET) == 0 &&
               fread(range.data, 1, range.nbytes, input->spool) == range.nbytes;
    return SeekBlob(input->image, input->start + offset, SEEK_SET) == input->start + offset &&
           ReadBlob(input->image, range.nbytes, range.data) == (ssize_t)range.nbytes;
}

static bool read_ranges(void *user, const hic_range *ranges, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!read_range(user, ranges[i]))
            return false;
    return true;
}

/* Returns -1 for a pipe, and for gzip, which claims to be seekable but cannot find its end. */
static off_t seekable_size(coder_input *input) {
    Image *image = input->image;
    /* A blob in memory refuses to seek to its very end. */
    if (GetBlobStreamData(image))
        return (off_t)GetBlobSize(image);
    if (!IsBlobSeekable(image))
        return -1;
    /* A stream that the caller opened is read from where it stands. */
    input->start = SeekBlob(image, 0, SEEK_CUR);
    const off_t end = SeekBlob(image, 0, SEEK_END);
    return input->start < 0 || end < input->start ? -1 : end - input->start;
}

/* Returns the size of the copy, or -1. */
static off_t spool_stream(coder_context *context, coder_input *input) {
    if (!ImageToFile(context->image, input->spool_name, context->exception))
        return -1;
    input->spool = fopen(input->spool_name, "rb");
    return input->spool && fseeko(input->spool, 0, SEEK_END) == 0 ? ftello(input->spool) : -1;
}

bool input_open(coder_context *context, coder_input *input) {
    if (!OpenBlob(context->info, context->image, ReadBinaryBlobMode, context->exception))
        return false;
    input->image = context->image;

    off_t nbytes = seekable_size(input);
    if (nbytes < 0)
        nbytes = spool_stream(context, input);
    if (nbytes < 0)
        return coder_fail(context, BlobError, "cannot copy the input to a temporary file");

    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = context->image->filename;
    settings.read = read_ranges;
    settings.user = input;
    settings.file_nbytes = (uint64_t)nbytes;
    settings.thread_count = coder_thread_count();
    return coder_check(context, hic_reader_open(&settings, &input->reader, &context->error));
}

void input_close_blob(coder_input *input) {
    if (input->image)
        CloseBlob(input->image);
    input->image = NULL;
}

void input_close(coder_input *input) {
    hic_reader_close(input->reader);
    if (input->spool)
        (void)fclose(input->spool);
    if (input->spool_name[0])
        RelinquishUniqueFileResource(input->spool_name);
    input_close_blob(input);
}

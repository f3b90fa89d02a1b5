/* The entry points by which ImageMagick loads the coder. */
#include "coder.h"

#define EXPORTED __attribute__((visibility("default")))
EXPORTED size_t RegisterHICImage(void);
EXPORTED void UnregisterHICImage(void);

static Image *decode(const ImageInfo *info, ExceptionInfo *exception) {
    coder_job job = {.info = info, .exception = exception};
    job.image = AcquireImage(info AND_EXCEPTION(exception));
    if (read_hic(&job))
        return job.image;
    host_collect_exception(exception, job.image);
    return DestroyImage(job.image);
}

static MagickBooleanType encode(const ImageInfo *info, Image *image ENCODER_EXCEPTION_PARAMETER) {
    coder_job job = {.info = info, .image = image, .exception = ENCODER_EXCEPTION(image)};
    return write_hic(&job) ? MagickTrue : MagickFalse;
}

static MagickBooleanType recognise(const unsigned char *start, const size_t nbytes) {
    return hic_has_signature(start, nbytes) ? MagickTrue : MagickFalse;
}

/*
 * The format does not ask for a seekable stream, although it needs one to read:
 * version 6 would then empty the output file before the encoder can refuse.
 */
size_t RegisterHICImage(void) {
    MagickInfo *format = host_new_single_frame_format("HIC", "Hierarchical Image Compression");
    format->decoder = decode;
    format->encoder = encode;
    format->magick = recognise;
    format->mime_type = ConstantString("image/x-hic");
    format->version = ConstantString(hic_version());
    RegisterMagickInfo(format);
    return MagickImageCoderSignature;
}

void UnregisterHICImage(void) { UnregisterMagickInfo("HIC"); }

/* The entry points by which ImageMagick loads the coder. */
#include "georeferencing/snapshot.h"
#include "read/read.h"
#include "write/write.h"

#define EXPORTED __attribute__((visibility("default")))
EXPORTED size_t RegisterHICImage(void);
EXPORTED void UnregisterHICImage(void);

static Image *decode(const ImageInfo *info, ExceptionInfo *exception) {
    coder_context context = {.info = info, .exception = exception};
    context.image = AcquireImage(info AND_EXCEPTION(exception));
    if (read_hic(&context))
        return context.image;
    host_collect_exception(exception, context.image);
    return DestroyImage(context.image);
}

static MagickBooleanType encode(const ImageInfo *info, Image *image ENCODER_EXCEPTION_PARAMETER) {
    coder_context context = {.info = info, .image = image, .exception = ENCODER_EXCEPTION(image)};
    return write_hic(&context) ? MagickTrue : MagickFalse;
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

void UnregisterHICImage(void) {
    UnregisterMagickInfo("HIC");
    snapshots_free();
}

/* ImageMagick's headers, and everything that differs between its versions 6 and 7. */
#ifndef HIC_MAGICK_MAGICK_VERSIONS_H
#define HIC_MAGICK_MAGICK_VERSIONS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

#if __has_include(<MagickCore/MagickCore.h>)
#include <MagickCore/MagickCore.h>
#else
#include <magick/MagickCore.h>
#endif

/* Both versions export these for their coders, but install no header that declares them. */
typedef enum { ReadBinaryBlobMode = 2, WriteBinaryBlobMode = 4 } BlobMode;
MagickBooleanType OpenBlob(const ImageInfo *info, Image *image, BlobMode mode,
                           ExceptionInfo *exception);
MagickBooleanType CloseBlob(Image *image);
MagickOffsetType SeekBlob(Image *image, MagickOffsetType offset, int whence);
ssize_t ReadBlob(Image *image, size_t nbytes, void *data);
ssize_t WriteBlob(Image *image, size_t nbytes, const void *data);

#if MagickLibVersion >= 0x700

/* Closes the arguments of a call that takes an exception in version 7 alone. */
#define AND_EXCEPTION(exception) , (exception)
#define ENCODER_EXCEPTION_PARAMETER , ExceptionInfo *exception
#define ENCODER_EXCEPTION(image) exception
#define X_RESOLUTION(image) ((image)->resolution.x)
#define Y_RESOLUTION(image) ((image)->resolution.y)
#define TRUE_COLOUR_ALPHA_TYPE TrueColorAlphaType

typedef PixelInfo host_colour;

/* A run of pixels in ImageMagick's cache. */
typedef struct host_pixels {
    const Image *image;
    Quantum *samples;
    size_t stride;
    bool has_index;
} host_pixels;

#define PIXEL_AT(pixels, x) ((pixels).samples + (x) * (pixels).stride)
#define GET_CHANNEL(pixels, x, Name) GetPixel##Name((pixels).image, PIXEL_AT(pixels, x))
#define SET_CHANNEL(pixels, x, Name, value)                                                        \
    SetPixel##Name((pixels).image, value, PIXEL_AT(pixels, x))
#define GET_INDEX(pixels, x) GET_CHANNEL(pixels, x, Index)
#define SET_INDEX(pixels, x, value) SET_CHANNEL(pixels, x, Index, value)
#define GET_BLACK(pixels, x) GET_CHANNEL(pixels, x, Black)
#define SET_BLACK(pixels, x, value) SET_CHANNEL(pixels, x, Black, value)

static inline host_pixels host_get_pixels(const Image *image, ssize_t y, ExceptionInfo *exception) {
    const Quantum *samples = GetVirtualPixels(image, 0, y, image->columns, 1, exception);
    return (host_pixels){image, (Quantum *)samples, GetPixelChannels(image),
                         GetPixelIndexTraits(image) != UndefinedPixelTrait};
}

static inline host_pixels host_queue_pixels(Image *image, ssize_t y, ExceptionInfo *exception) {
    Quantum *samples = QueueAuthenticPixels(image, 0, y, image->columns, 1, exception);
    return (host_pixels){image, samples, GetPixelChannels(image),
                         image->storage_class == PseudoClass};
}

static inline double host_colour_alpha(const host_colour *colour) { return colour->alpha; }

static inline void host_set_colour_alpha(host_colour *colour, Quantum alpha) {
    colour->alpha = alpha;
    colour->alpha_trait = BlendPixelTrait;
}

static inline bool host_has_alpha(const Image *image) {
    return image->alpha_trait != UndefinedPixelTrait;
}

static inline void host_set_has_alpha(Image *image, bool has_alpha) {
    image->alpha_trait = has_alpha ? BlendPixelTrait : UndefinedPixelTrait;
}

static inline Image *host_resize(const Image *image, size_t width, size_t height,
                                 ExceptionInfo *exception) {
    return ResizeImage(image, width, height, image->filter, exception);
}

/* Version 7 reports to the exception that it is given, so there is nothing to collect. */
static inline void host_collect_exception(ExceptionInfo *exception, const Image *image) {
    (void)exception;
    (void)image;
}

static inline MagickInfo *host_new_single_frame_format(const char *name, const char *description) {
    MagickInfo *format = AcquireMagickInfo(name, name, description);
    format->flags &= ~(MagickStatusType)CoderAdjoinFlag;
    return format;
}

#else

#define AND_EXCEPTION(exception)
#define ENCODER_EXCEPTION_PARAMETER
#define ENCODER_EXCEPTION(image) (&(image)->exception)
#define X_RESOLUTION(image) ((image)->x_resolution)
#define Y_RESOLUTION(image) ((image)->y_resolution)
#define TRUE_COLOUR_ALPHA_TYPE TrueColorMatteType

typedef PixelPacket host_colour;

/* The indexes hold a palette image's entries, or a CMYK image's black. */
typedef struct host_pixels {
    PixelPacket *samples;
    IndexPacket *indexes;
    bool has_index;
} host_pixels;

#define GET_CHANNEL(pixels, x, Name) GetPixel##Name((pixels).samples + (x))
#define SET_CHANNEL(pixels, x, Name, value) SetPixel##Name((pixels).samples + (x), value)
#define GET_INDEX(pixels, x) ((pixels).indexes[x])
#define SET_INDEX(pixels, x, value) ((pixels).indexes[x] = (value))
#define GET_BLACK GET_INDEX
#define SET_BLACK SET_INDEX

static inline host_pixels host_get_pixels(const Image *image, ssize_t y, ExceptionInfo *exception) {
    const PixelPacket *samples = GetVirtualPixels(image, 0, y, image->columns, 1, exception);
    const IndexPacket *indexes = GetVirtualIndexQueue(image);
    return (host_pixels){(PixelPacket *)samples, (IndexPacket *)indexes, indexes != NULL};
}

static inline host_pixels host_queue_pixels(Image *image, ssize_t y, ExceptionInfo *exception) {
    PixelPacket *samples = QueueAuthenticPixels(image, 0, y, image->columns, 1, exception);
    return (host_pixels){samples, GetAuthenticIndexQueue(image),
                         image->storage_class == PseudoClass};
}

static inline double host_colour_alpha(const host_colour *colour) { return GetPixelAlpha(colour); }

static inline void host_set_colour_alpha(host_colour *colour, Quantum alpha) {
    SetPixelAlpha(colour, alpha);
}

static inline bool host_has_alpha(const Image *image) { return image->matte != MagickFalse; }

static inline void host_set_has_alpha(Image *image, bool has_alpha) {
    image->matte = has_alpha ? MagickTrue : MagickFalse;
}

static inline Image *host_resize(const Image *image, size_t width, size_t height,
                                 ExceptionInfo *exception) {
    return ResizeImage(image, width, height, image->filter, image->blur, exception);
}

/* Most of version 6 reports into the image, where a failed read would lose the report. */
static inline void host_collect_exception(ExceptionInfo *exception, const Image *image) {
    InheritException(exception, &image->exception);
}

static inline MagickInfo *host_new_single_frame_format(const char *name, const char *description) {
    MagickInfo *format = SetMagickInfo(name);
    format->description = ConstantString(description);
    format->magick_module = ConstantString(name);
    format->adjoin = MagickFalse;
    return format;
}

#endif

/* An HDRI build holds channels as floats, which may lie outside 0 to QuantumRange. */
enum { HOST_HAS_FLOATS = MAGICKCORE_HDRI_ENABLE };

/* The coder counts every channel from 0 to 65535, whatever ImageMagick's quantum is. */
#if MAGICKCORE_QUANTUM_DEPTH == 16 && !MAGICKCORE_HDRI_ENABLE
static inline uint16_t from_quantum(Quantum value) { return value; }
static inline Quantum to_quantum(uint16_t value) { return value; }
#else
static inline uint16_t from_quantum(double value) {
    const double scaled = value * (UINT16_MAX / (double)QuantumRange) + 0.5;
    return scaled >= UINT16_MAX ? UINT16_MAX : scaled > 0 ? (uint16_t)scaled : 0;
}

static inline Quantum to_quantum(uint16_t value) {
    return ClampToQuantum(value * ((double)QuantumRange / UINT16_MAX));
}
#endif

#endif

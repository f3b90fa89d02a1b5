#include "metadata/loss_warning.h"

#define LOSSES_ARTIFACT "hic-picture-of"

void loss_warning_attach(coder_context *context, const hic_image *source) {
    const uint32_t count = hic_image_band_count(source);
    char text[64];
    FormatLocaleString(text, sizeof text, "%u band%s of %s", count, count == 1 ? "" : "s",
                       hic_sample_type_name(hic_image_sample_type(source)));
    SetImageArtifact(context->image, LOSSES_ARTIFACT, text);
}

void loss_warning_report(coder_context *context) {
    const char *samples = GetImageArtifact(context->image, LOSSES_ARTIFACT);
    if (samples)
        coder_report(context, CoderWarning,
                     "only a picture of the source's %s is stored; GDAL or hic keeps the samples",
                     samples);
}

#include "metadata/sidecars.h"

#include "host_common/sidecars.h"
#include "libhic/base/platform/files.h"

static void warn_of_sidecars(coder_context *context, bool is_output) {
    const char *suffix;
    for (size_t i = 0; (suffix = host_sidecar_suffix(HOST_SIDECARS_EDITS, i)); i++) {
        char path[MaxTextExtent];
        FormatLocaleString(path, sizeof path, "%s%s", context->image->filename, suffix);
        if (!hic_is_regular_file(path))
            continue;
        if (is_output)
            coder_note_loss(context, "%s " HOST_SIDECAR_IS_STALE, path);
        else
            coder_report(context, CoderWarning, "%s " HOST_SIDECAR_IS_UNREAD, path);
    }
}

void sidecars_warn_of_edits(coder_context *context) { warn_of_sidecars(context, false); }

void sidecars_note_stale(coder_context *context) { warn_of_sidecars(context, true); }

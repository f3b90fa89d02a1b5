#include "metadata/sidecars.h"

#include "host_common/sidecars.h"

#include <sys/stat.h>

static void warn_of_sidecars(coder_context *context, const char *remark) {
    const char *suffix;
    for (size_t i = 0; (suffix = host_sidecar_suffix(HOST_SIDECARS_EDITS, i)); i++) {
        char path[MaxTextExtent];
        struct stat status;
        FormatLocaleString(path, sizeof path, "%s%s", context->image->filename, suffix);
        if (stat(path, &status) == 0)
            coder_report(context, CoderWarning, "%s %s", path, remark);
    }
}

void sidecars_warn_of_edits(coder_context *context) {
    warn_of_sidecars(context, HOST_SIDECAR_IS_UNREAD);
}

void sidecars_warn_of_stale(coder_context *context) {
    warn_of_sidecars(context, HOST_SIDECAR_IS_STALE);
}

#include "metadata/sidecars.h"

#include <sys/stat.h>

static void warn_of_sidecars(coder_context *context, const char *remark) {
    static const char *const endings[] = {".aux.xml", ".msk"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        char path[MaxTextExtent];
        struct stat status;
        FormatLocaleString(path, sizeof path, "%s%s", context->image->filename, endings[i]);
        if (stat(path, &status) == 0)
            coder_report(context, CoderWarning, "%s %s", path, remark);
    }
}

void sidecars_warn_of_edits(coder_context *context) {
    warn_of_sidecars(context, "is not read, so any edits in it are left out; gdal_translate folds "
                              "them into a new file");
}

void sidecars_warn_of_stale(coder_context *context) {
    warn_of_sidecars(context,
                     "is from an older file, and GDAL will apply it to the new one; remove it");
}

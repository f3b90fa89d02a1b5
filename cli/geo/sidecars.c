#include "geo/sidecars.h"

#include "geo/georeference.h"
#include "support/files.h"
#include "support/report.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* DOS ended a text with the last of these. */
#define BLANKS " \t\r\n\x1a"

/* `ending` replaces the extension, or follows it where it starts with '+'. NULL for no file. */
static char *find_sidecar(const char *raster_path, const char *ending) {
    const char *dot = strrchr(raster_path, '.');
    const bool keeps_extension = ending[0] == '+' || !dot || strchr(dot, '/');
    const size_t length = keeps_extension ? strlen(raster_path) : (size_t)(dot - raster_path);
    char *path = format_text("%.*s%s", (int)length, raster_path, ending + (ending[0] == '+'));
    struct stat status;
    if (path && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        return path;
    free(path);
    return NULL;
}

/* Six lines, each with a number whose decimal mark is a point or a comma. */
static bool parse_world_file(char *text, double transform[6]) {
    static const int places[6] = {1, 4, 2, 5, 0, 3};
    for (char *comma = text; (comma = strchr(comma, ','));)
        *comma = '.';
    for (int i = 0; i < 6; i++) {
        char *end;
        transform[places[i]] = strtod(text, &end);
        if (end == text || !strchr(BLANKS, *end) || !isfinite(transform[places[i]]))
            return false;
        text = end;
    }
    /* It names the centre of the top left pixel. */
    move_origin(transform, -0.5, -0.5);
    return text[strspn(text, BLANKS)] == '\0' &&
           transform[1] * transform[5] != transform[2] * transform[4];
}

static hic_status read_world_file(const char *path, hic_image *image, hic_error *error) {
    char *text;
    double transform[6];
    TRY(read_text_file(path, &text, error));
    const bool is_valid = parse_world_file(text, transform);
    free(text);
    if (!is_valid)
        return bad_data(error, "%s is not a world file of six numbers; mend it or remove it", path);
    return hic_image_set_geotransform(image, transform, error);
}

static void warn_of_sidecars(const char *raster_path, const char *const *endings, size_t count,
                             const char *remark) {
    for (size_t i = 0; i < count; i++) {
        char *path = find_sidecar(raster_path, endings[i]);
        if (path)
            warning("%s %s", path, remark);
        free(path);
    }
}

void sidecars_warn_of_stale(const char *raster_path) {
    static const char *const endings[] = {"+.aux.xml", "+.msk", "+.ovr"};
    warn_of_sidecars(raster_path, endings, COUNT_OF(endings),
                     "is from an older file, and GDAL will apply it to the new one; remove it");
}

void sidecars_warn_of_edits(const char *hic_path) {
    static const char *const endings[] = {"+.aux.xml", "+.msk"};
    warn_of_sidecars(
        hic_path, endings, COUNT_OF(endings),
        "is not read, so any edits in it are left out; gdal_translate folds them into a new file");
}

hic_status sidecars_read(const char *tiff_path, hic_image *image, hic_error *error) {
    static const char *const unread[] = {"+.aux.xml", "+.msk", "+.vat.dbf", ".aux",     ".prj",
                                         ".tab",      ".RPB",  ".rpb",      "_RPC.TXT", "_rpc.txt"};
    static const char *const world[] = {".tfw", ".TFW", "+w", "+W", ".wld", ".WLD"};
    warn_of_sidecars(tiff_path, unread, COUNT_OF(unread),
                     "is not read, so what it adds to the TIFF is left out");
    double transform[6];
    if (hic_image_geotransform(image, transform) || hic_image_gcps(image, NULL, 0))
        return HIC_OK;
    char *path = NULL;
    for (size_t i = 0; !path && i < COUNT_OF(world); i++)
        path = find_sidecar(tiff_path, world[i]);
    const hic_status status = path ? read_world_file(path, image, error) : HIC_OK;
    free(path);
    return status;
}

#include "geo/sidecars.h"

#include "geo/georeferencing.h"
#include "host_common/sidecars.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* DOS ended a text with the last of these. */
#define BLANKS " \t\r\n\x1a"

/* The first `length` characters of the path and then `suffix`, to be freed; NULL for no file. */
static char *find_file(const char *raster_path, size_t length, const char *suffix) {
    char *path = format_text("%.*s%s", (int)length, raster_path, suffix);
    struct stat status;
    if (path && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        return path;
    free(path);
    return NULL;
}

/* `ending` replaces the extension, or follows it where it starts with '+'. */
static char *find_sidecar(const char *raster_path, const char *ending) {
    const char *dot = strrchr(raster_path, '.');
    const bool keeps_extension = ending[0] == '+' || !dot || strchr(dot, '/');
    const size_t length = keeps_extension ? strlen(raster_path) : (size_t)(dot - raster_path);
    return find_file(raster_path, length, ending + (ending[0] == '+'));
}

/* Six lines, each with a number whose decimal mark is a point or a comma. */
static bool parse_world_file(char *text, double transform[6]) {
    static const int indices[6] = {1, 4, 2, 5, 0, 3};
    for (char *comma = text; (comma = strchr(comma, ','));)
        *comma = '.';
    for (int i = 0; i < 6; i++) {
        char *end;
        transform[indices[i]] = strtod(text, &end);
        if (end == text || !strchr(BLANKS, *end) || !isfinite(transform[indices[i]]))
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

/* Frees the path, which may be NULL. */
static void warn_of_file(char *path, const char *remark) {
    if (path)
        warning("%s %s", path, remark);
    free(path);
}

static void warn_of_sidecars(const char *raster_path, unsigned kinds, const char *remark) {
    const char *suffix;
    for (size_t i = 0; (suffix = host_sidecar_suffix(kinds, i)); i++)
        warn_of_file(find_file(raster_path, strlen(raster_path), suffix), remark);
}

void sidecars_warn_of_stale(const char *raster_path) {
    warn_of_sidecars(raster_path, HOST_SIDECARS_EDITS | HOST_SIDECARS_OVERVIEWS,
                     HOST_SIDECAR_IS_STALE);
}

void sidecars_warn_of_edits(const char *hic_path) {
    warn_of_sidecars(hic_path, HOST_SIDECARS_EDITS, HOST_SIDECAR_IS_UNREAD);
}

static void warn_of_unread(const char *tiff_path) {
    static const char *const others[] = {"+.vat.dbf", ".aux", ".prj",     ".tab",
                                         ".RPB",      ".rpb", "_RPC.TXT", "_rpc.txt"};
    static const char remark[] = "is not read, so what it adds to the TIFF is left out";
    warn_of_sidecars(tiff_path, HOST_SIDECARS_EDITS, remark);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        warn_of_file(find_sidecar(tiff_path, others[i]), remark);
}

hic_status sidecars_read(const char *tiff_path, hic_image *image, hic_error *error) {
    static const char *const world[] = {".tfw", ".TFW", "+w", "+W", ".wld", ".WLD"};
    warn_of_unread(tiff_path);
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

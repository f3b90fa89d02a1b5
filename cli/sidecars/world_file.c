#include "sidecars/world_file.h"

#include "geo/georeferencing.h"
#include "libhic/base/platform/files.h"
#include "support/errors.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* DOS ended a text with the last of these. */
#define BLANKS " \t\r\n\x1a"

/* Where each line's number stands in a geotransform. */
static const int indices[6] = {1, 4, 2, 5, 0, 3};

/*
 * A line may go on with a remark, and more lines may follow the sixth number. A second number on a
 * line could be a group of digits, so it counts only in a file of six numbers and nothing else.
 */
static bool parse_numbers_of(const char *text, double transform[6]) {
    bool shares_lines = false;
    for (int i = 0; i < 6; i++) {
        char *end;
        transform[indices[i]] = strtod(text, &end);
        if (end == text || !strchr(BLANKS ";#", *end) || !isfinite(transform[indices[i]]))
            return false;
        text = end + strspn(end, " \t");
        if (*text && strchr("0123456789+-.", *text))
            shares_lines = true;
        else
            text += strcspn(text, "\r\n");
    }
    return !shares_lines || text[strspn(text, BLANKS)] == '\0';
}

static hic_status read_transform(const char *path, double transform[6], hic_error *error) {
    char *text;
    TRY(read_text_file(path, &text, error));
    for (char *comma = text; (comma = strchr(comma, ','));)
        *comma = '.';
    const bool is_parsed = parse_numbers_of(text, transform);
    free(text);
    if (!is_parsed || transform[1] * transform[5] == transform[2] * transform[4])
        return bad_data(error, "%s is not a world file of six numbers; mend it or remove it", path);
    move_origin(transform, -0.5, -0.5);
    return HIC_OK;
}

hic_status world_file_read(const char *path, hic_image *image, hic_error *error) {
    double transform[6];
    TRY(read_transform(path, transform, error));
    return hic_image_set_geotransform(image, transform, error);
}

bool is_world_file(const char *path) {
    hic_error unused;
    return read_transform(path, (double[6]){0}, &unused) == HIC_OK;
}

hic_status world_file_write(pending_file *file, const double transform[6], hic_error *error) {
    double centred[6];
    memcpy(centred, transform, sizeof centred);
    move_origin(centred, 0.5, 0.5);
    for (int i = 0; i < 6; i++) {
        const number_text number = format_number(centred[indices[i]]);
        if (!hic_write_all(file->descriptor, number.text, strlen(number.text)) ||
            !hic_write_all(file->descriptor, "\n", 1))
            return io_failed(error, "write", file->name);
    }
    return HIC_OK;
}

/* What hic info finds out, and its two ways of saying it. */
#ifndef CLI_COMMANDS_INFO_H
#define CLI_COMMANDS_INFO_H

#include <hic/hic.h>

/* A side of 2^31 has 32 levels at most, and a tile's method is one byte. */
enum { MOST_LEVELS = 32, MOST_METHODS = 256 };

typedef struct level_total {
    hic_level_info size;
    uint64_t nbytes;
} level_total;

typedef struct method_total {
    const char *name;
    uint64_t tile_count, nbytes;
} method_total;

typedef struct survey {
    const char *path;
    hic_reader *reader;
    const hic_image *image;
    hic_file_info file;
    level_total levels[MOST_LEVELS];
    method_total methods[MOST_METHODS];
    size_t method_count;
} survey;

void print_survey_as_text(const survey *found);
hic_status print_survey_as_json(const survey *found, hic_error *error);

#endif

/* What hic info gathers about a file, and its two output formats. */
#ifndef CLI_COMMANDS_FILE_SUMMARY_H
#define CLI_COMMANDS_FILE_SUMMARY_H

#include <hic/hic.h>

/* A side of 2^31 has 32 levels at most, and a tile's method is one byte. */
enum { MAX_LEVELS = 32, MAX_METHODS = 256 };

typedef struct level_total {
    hic_level_info size;
    uint64_t nbytes;
} level_total;

typedef struct method_total {
    const char *name;
    uint64_t tile_count, nbytes;
} method_total;

typedef struct file_summary {
    const char *path;
    hic_reader *reader;
    const hic_image *image;
    hic_file_info file;
    level_total levels[MAX_LEVELS];
    method_total methods[MAX_METHODS];
    size_t method_count;
} file_summary;

void print_summary_as_text(const file_summary *found);
hic_status print_summary_as_json(const file_summary *found, hic_error *error);

#endif

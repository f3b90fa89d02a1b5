/* The parts that hic join puts together, and their positions. No part is held open. */
#ifndef CLI_COMMANDS_JOIN_INPUTS_H
#define CLI_COMMANDS_JOIN_INPUTS_H

#include <hic/hic.h>

typedef struct part {
    const char *path;
    bool has_position; /* given by the user */
    int64_t x, y;      /* of its top left pixel, in the mosaic */
    uint32_t width, height;
} part;

/* Starts zeroed. */
typedef struct part_list {
    part *parts;
    size_t count, capacity;
    char *text; /* of the list file, into which paths point */
    uint32_t width, height;
} part_list;

/* Takes PATH or PATH@X,Y, and keeps pointing into `word`. */
hic_status parts_add(part_list *list, char *word, hic_error *error);
/* Takes one from each line that is not empty. */
hic_status parts_add_from_file(part_list *list, const char *path, hic_error *error);
void parts_free(part_list *list);

/* Finds each part's position and the mosaic's size, and sorts the top left part first. */
hic_status parts_locate(part_list *list, hic_error *error);
/* Whether the extent of `other` holds all of some part, once they are placed in `whole`. */
bool parts_any_within(const part_list *list, const hic_image *whole, const hic_image *other);

#endif

/* A TIFF file that is open for reading, and the directories in it. */
#ifndef CLI_TIFF_FILE_H
#define CLI_TIFF_FILE_H

#include "files/input.h"
#include "support/libtiff.h"

typedef struct tiff_file {
    input_file input;
    void *mapping; /* made for the first handle that asks for it */
} tiff_file;

/* The file is to be closed whether or not this succeeds, and after its handles. */
hic_status tiff_file_open(tiff_file *file, const char *path, hic_error *error);
void tiff_file_close(tiff_file *file);

/*
 * Opens a handle, for TIFFClose, on the directory at `offset`, or on the first for 0. All
 * handles share one descriptor. libtiff copies a whole strip into memory before it decodes a row
 * of it, unless the handle `is_mapped`.
 */
hic_status tiff_file_handle(tiff_file *file, uint64_t offset, bool is_mapped, TIFF **tiff,
                            hic_error *error);
/* Makes the mapping, where there is none yet. Returns false where it cannot. */
bool tiff_file_map(tiff_file *file);
/* Gives back the memory that reading through the mapping has taken. */
hic_status tiff_file_drop_pages(tiff_file *file, hic_error *error);

/* Opens a handle that writes an empty file, or gives NULL. TIFFClose leaves the file open. */
TIFF *tiff_create(int descriptor, const char *name, bool is_big);

/* Pages are the directories, SubIFDs too, that are neither overviews nor masks. */
typedef struct tiff_page {
    uint64_t offset, mask_offset; /* of their directories; 0 for no mask */
    uint32_t page_count;          /* in the whole file */
} tiff_page;

/* Pages are numbered from 1. */
hic_status tiff_file_find_page(tiff_file *file, uint32_t number, tiff_page *page, hic_error *error);

#endif

#include "tiff/file.h"

#include "libhic/base/platform/files.h"
#include "libhic/base/platform/memory.h"
#include "support/errors.h"

#include <stdlib.h>

/* One handle's position in the file. */
typedef struct cursor {
    int descriptor;
    uint64_t offset, nbytes;
    tiff_file *file; /* NULL for writing */
} cursor;

static tmsize_t cursor_read(thandle_t handle, void *data, tmsize_t nbytes) {
    cursor *at = handle;
    const size_t count = hic_read_at(at->descriptor, at->offset, data, nbytes);
    at->offset += count;
    return (tmsize_t)count;
}

static tmsize_t cursor_write(thandle_t handle, void *data, tmsize_t nbytes) {
    cursor *at = handle;
    if (at->file || !hic_write_at(at->descriptor, at->offset, data, nbytes))
        return -1;
    at->offset += nbytes;
    if (at->offset > at->nbytes)
        at->nbytes = at->offset;
    return nbytes;
}

static toff_t cursor_size(thandle_t handle) { return ((cursor *)handle)->nbytes; }

static toff_t cursor_seek(thandle_t handle, toff_t offset, int whence) {
    cursor *at = handle;
    at->offset = offset + (whence == SEEK_CUR ? at->offset : whence == SEEK_END ? at->nbytes : 0);
    return at->offset;
}

static int cursor_close(thandle_t handle) {
    free(handle);
    return 0;
}

bool tiff_file_map(tiff_file *file) {
    if (!file->mapping)
        file->mapping = hic_map_file(file->input.descriptor, file->input.nbytes);
    return file->mapping != NULL;
}

static int cursor_map(thandle_t handle, void **base, toff_t *nbytes) {
    tiff_file *file = ((cursor *)handle)->file;
    const bool is_mapped = tiff_file_map(file);
    *base = file->mapping;
    *nbytes = file->input.nbytes;
    return is_mapped;
}

/* The mapping belongs to the file. */
static void cursor_unmap(thandle_t handle, void *base, toff_t nbytes) {
    (void)handle, (void)base, (void)nbytes;
}

/* Takes the cursor. */
static TIFF *open_on(cursor *at, const char *name, const char *mode) {
    tiff_clear_errors();
    TIFF *tiff = TIFFClientOpen(name, mode, at, cursor_read, cursor_write, cursor_seek,
                                cursor_close, cursor_size, cursor_map, cursor_unmap);
    if (!tiff)
        free(at);
    return tiff;
}

TIFF *tiff_create(int descriptor, const char *name, bool is_big) {
    tiff_library_start();
    cursor *at = malloc(sizeof *at);
    if (!at)
        return NULL;
    *at = (cursor){.descriptor = descriptor};
    return open_on(at, name, is_big ? "w8" : "w");
}

hic_status tiff_file_open(tiff_file *file, const char *path, hic_error *error) {
    tiff_library_start();
    *file = (tiff_file){0};
    TRY(input_open(&file->input, path, error));
    return input_format(&file->input) == FORMAT_TIFF
               ? HIC_OK
               : bad_data(error, "%s is not a TIFF file", file->input.name);
}

void tiff_file_close(tiff_file *file) {
    if (file->mapping)
        hic_unmap_file(file->mapping, file->input.nbytes);
    input_close(&file->input);
}

static hic_status unreadable(const tiff_file *file, hic_error *error) {
    return bad_data(error, "%s is a damaged TIFF file: %s", file->input.name, tiff_cause());
}

hic_status tiff_file_handle(tiff_file *file, uint64_t offset, bool is_mapped, TIFF **tiff,
                            hic_error *error) {
    cursor *at = malloc(sizeof *at);
    if (!at)
        return no_memory(error);
    *at = (cursor){file->input.descriptor, 0, file->input.nbytes, file};
    TIFF *opened = open_on(at, file->input.name, is_mapped ? "r" : "rm");
    if (!opened)
        return unreadable(file, error);
    if (offset && offset != TIFFCurrentDirOffset(opened)) {
        tiff_clear_errors();
        if (!TIFFSetSubDirectory(opened, offset)) {
            TIFFClose(opened);
            return unreadable(file, error);
        }
    }
    *tiff = opened;
    return HIC_OK;
}

hic_status tiff_file_drop_pages(tiff_file *file, hic_error *error) {
    if (file->mapping &&
        !hic_drop_mapped_pages(file->input.descriptor, file->mapping, file->input.nbytes))
        return io_failed(error, "map", file->input.name);
    return HIC_OK;
}

static void count_directory(TIFF *tiff, uint32_t number, tiff_page *page) {
    uint32_t kind = 0;
    TIFFGetField(tiff, TIFFTAG_SUBFILETYPE, &kind);
    kind &= FILETYPE_REDUCEDIMAGE | FILETYPE_MASK;
    /* The first directory is a page whatever it claims, so that an .ovr file converts. */
    if ((kind == 0 || page->page_count == 0) && ++page->page_count == number)
        page->offset = TIFFCurrentDirOffset(tiff);
    else if (kind == FILETYPE_MASK && page->page_count == number && !page->mask_offset)
        page->mask_offset = TIFFCurrentDirOffset(tiff);
}

/* SubIFDs hold overviews and masks, and the picture itself where a thumbnail comes first. */
static bool count_children(tiff_file *file, TIFF *parent, uint32_t number, tiff_page *page) {
    uint16_t count = 0;
    const uint64_t *offsets = NULL;
    TIFFGetField(parent, TIFFTAG_SUBIFD, &count, &offsets);
    for (uint16_t i = 0; i < count; i++) {
        TIFF *child;
        hic_error unused;
        if (!offsets[i])
            continue;
        if (tiff_file_handle(file, offsets[i], false, &child, &unused) != HIC_OK)
            return false;
        count_directory(child, number, page);
        TIFFClose(child);
    }
    return true;
}

static hic_status list_pages(tiff_file *file, TIFF *tiff, uint32_t number, tiff_page *page,
                             hic_error *error) {
    do {
        count_directory(tiff, number, page);
        if (!count_children(file, tiff, number, page))
            warning("%s: a mask, overview or page in a SubIFD is unreadable: %s", file->input.name,
                    tiff_cause());
        if (TIFFLastDirectory(tiff))
            return HIC_OK;
        tiff_clear_errors();
    } while (TIFFReadDirectory(tiff));
    if (!page->offset)
        return unreadable(file, error);
    warning("%s: any mask or page after page %u is unreadable: %s", file->input.name,
            page->page_count, tiff_cause());
    return HIC_OK;
}

hic_status tiff_file_find_page(tiff_file *file, uint32_t number, tiff_page *page,
                               hic_error *error) {
    TIFF *tiff;
    TRY(tiff_file_handle(file, 0, false, &tiff, error));
    *page = (tiff_page){0};
    const hic_status status = list_pages(file, tiff, number, page, error);
    TIFFClose(tiff);
    if (status == HIC_OK && !page->offset)
        return usage_error(error, "%s has no page %u: its pages are 1 to %u", file->input.name,
                           number, page->page_count);
    return status;
}

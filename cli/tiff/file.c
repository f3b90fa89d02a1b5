#include "tiff/file.h"

#include "support/errors.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* One handle's position in the file. */
typedef struct cursor {
    tiff_file *file;
    uint64_t offset;
} cursor;

static tmsize_t cursor_read(thandle_t handle, void *data, tmsize_t nbytes) {
    cursor *at = handle;
    tmsize_t total = 0;
    while (total < nbytes) {
        const ssize_t count =
            pread(at->file->descriptor, (char *)data + total, nbytes - total, (off_t)at->offset);
        if (count <= 0)
            break;
        total += count;
        at->offset += count;
    }
    return total;
}

static tmsize_t cursor_write(thandle_t handle, void *data, tmsize_t nbytes) {
    (void)handle, (void)data, (void)nbytes;
    return -1;
}

static toff_t cursor_size(thandle_t handle) { return ((cursor *)handle)->file->nbytes; }

static toff_t cursor_seek(thandle_t handle, toff_t offset, int whence) {
    cursor *at = handle;
    at->offset = offset + (whence == SEEK_CUR   ? at->offset
                           : whence == SEEK_END ? at->file->nbytes
                                                : 0);
    return at->offset;
}

static int cursor_close(thandle_t handle) {
    free(handle);
    return 0;
}

static int cursor_map(thandle_t handle, void **base, toff_t *nbytes) {
    tiff_file *file = ((cursor *)handle)->file;
    if (!file->mapping && file->nbytes <= SIZE_MAX) {
        void *mapping = mmap(NULL, file->nbytes, PROT_READ, MAP_SHARED, file->descriptor, 0);
        file->mapping = mapping == MAP_FAILED ? NULL : mapping;
    }
    *base = file->mapping;
    *nbytes = file->nbytes;
    return file->mapping != NULL;
}

/* The mapping belongs to the file. */
static void cursor_unmap(thandle_t handle, void *base, toff_t nbytes) {
    (void)handle, (void)base, (void)nbytes;
}

static hic_status check_signature(const tiff_file *file, hic_error *error) {
    char start[HIC_SIGNATURE_NBYTES] = "";
    if (pread(file->descriptor, start, sizeof start, 0) < 0)
        return io_failed(error, "read", file->path);
    if (hic_has_signature(start, sizeof start))
        return bad_data(error, "%s is not a TIFF file but a HIC file", file->path);
    if (memcmp(start, "II", 2) != 0 && memcmp(start, "MM", 2) != 0)
        return bad_data(error, "%s is not a TIFF file; GDAL and ImageMagick convert other formats",
                        file->path);
    return HIC_OK;
}

hic_status tiff_file_open(tiff_file *file, const char *path, hic_error *error) {
    tiff_library_start();
    /* Without O_NONBLOCK, opening a pipe would wait for its writer. */
    *file = (tiff_file){.path = path, .descriptor = open(path, O_RDONLY | O_NONBLOCK)};
    struct stat status;
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return io_failed(error, "open", path);
    if (!S_ISREG(status.st_mode))
        return usage_error(error, "the input %s is not a regular file", path);
    file->nbytes = status.st_size;
    return check_signature(file, error);
}

void tiff_file_close(tiff_file *file) {
    if (file->mapping)
        munmap(file->mapping, file->nbytes);
    if (file->descriptor >= 0)
        close(file->descriptor);
}

static hic_status unreadable(const tiff_file *file, hic_error *error) {
    return bad_data(error, "%s is a damaged TIFF file: %s", file->path, tiff_cause());
}

hic_status tiff_file_handle(tiff_file *file, uint64_t offset, bool is_mapped, TIFF **tiff,
                            hic_error *error) {
    cursor *at = calloc(1, sizeof *at);
    if (!at)
        return no_memory(error);
    at->file = file;
    tiff_clear_errors();
    TIFF *opened = TIFFClientOpen(file->path, is_mapped ? "r" : "rm", at, cursor_read, cursor_write,
                                  cursor_seek, cursor_close, cursor_size, cursor_map, cursor_unmap);
    if (!opened) {
        free(at);
        return unreadable(file, error);
    }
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
    /* Mapping the file over itself is POSIX's only way; posix_madvise may do nothing. */
    if (file->mapping && mmap(file->mapping, file->nbytes, PROT_READ, MAP_SHARED | MAP_FIXED,
                              file->descriptor, 0) == MAP_FAILED)
        return io_failed(error, "map", file->path);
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
            warning("%s: a mask, overview or page in a SubIFD is unreadable: %s", file->path,
                    tiff_cause());
        if (TIFFLastDirectory(tiff))
            return HIC_OK;
        tiff_clear_errors();
    } while (TIFFReadDirectory(tiff));
    if (!page->offset)
        return unreadable(file, error);
    warning("%s: any mask or page after page %u is unreadable: %s", file->path, page->page_count,
            tiff_cause());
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
        return usage_error(error, "%s has no page %u: its pages are 1 to %u", file->path, number,
                           page->page_count);
    return status;
}

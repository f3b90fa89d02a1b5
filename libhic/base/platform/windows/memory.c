#include "base/platform/memory.h"

#include <stdlib.h>

#include "base/platform/windows/win32.h"

/* Windows gives huge pages only to programs with a privilege that users lack. */
void hic_expect_filling(void *start, size_t nbytes) { (void)start, (void)nbytes; }

void *hic_allocate_to_fill(size_t nbytes) { return malloc(nbytes); }

void *hic_map_file(int file, uint64_t nbytes) {
    HANDLE section = CreateFileMappingW(hic_win32_handle_of(file), NULL, PAGE_READONLY,
                                        (DWORD)(nbytes >> 32), (DWORD)nbytes, NULL);
    void *mapping = section ? MapViewOfFile(section, FILE_MAP_READ, 0, 0, 0) : NULL;
    hic_win32_check(mapping != NULL);
    if (section)
        CloseHandle(section);
    return mapping;
}

void hic_unmap_file(void *mapping, uint64_t nbytes) {
    (void)nbytes;
    UnmapViewOfFile(mapping);
}

bool hic_drop_mapped_pages(int file, void *mapping, uint64_t nbytes) {
    (void)file;
    /* On pages that are not locked this fails, and takes them out of the working set. */
    VirtualUnlock(mapping, (size_t)nbytes);
    return true;
}

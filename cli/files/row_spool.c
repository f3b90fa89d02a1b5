#include "files/row_spool.h"

#include "support/errors.h"
#include "support/window_iterator.h"

#include <stdlib.h>

/* Decodes whole rows, a few at a time, over what the scratch file held. */
static hic_status spool_rows(row_spool *spool, uint32_t top, uint32_t height, hic_error *error) {
    if (!spool->scratch.is_open)
        TRY(scratch_open(&spool->scratch, spool->scratch_neighbour, error));
    const size_t row_nbytes = spool->width * spool->pixel_nbytes;
    const uint32_t step = larger(1, smaller(height, WINDOW_NBYTES / row_nbytes));
    uint8_t *rows = calloc(step, row_nbytes);
    hic_status status = rows ? HIC_OK : no_memory(error);
    for (uint32_t y = 0; status == HIC_OK && y < height; y += step) {
        const uint32_t count = smaller(step, height - y);
        status = spool->read_rows(spool->user, top + y, count, rows, error);
        if (status == HIC_OK)
            status = scratch_write(&spool->scratch, (uint64_t)y * row_nbytes, rows,
                                   count * row_nbytes, error);
    }
    free(rows);
    return status;
}

hic_status row_spool_read(row_spool *spool, hic_window window, uint8_t *data, hic_error *error) {
    if (window.width == spool->width)
        return spool->read_rows(spool->user, window.y, window.height, data, error);
    if (window.x == 0)
        TRY(spool_rows(spool, window.y, window.height, error));
    const size_t nbytes = window.width * spool->pixel_nbytes;
    for (uint32_t y = 0; y < window.height; y++) {
        const uint64_t offset = ((uint64_t)y * spool->width + window.x) * spool->pixel_nbytes;
        TRY(scratch_read(&spool->scratch, offset, data + y * nbytes, nbytes, error));
    }
    return HIC_OK;
}

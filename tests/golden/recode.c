/* recode FILE.hic OPTIONS: writes the raster again, to standard output. For scripts/check-arm. */
#include <stdio.h>

#include "support/rasters.h"

int main(int count, char **arguments) {
    if (count != 3)
        return 2;
    hic_reader *reader = open_path(arguments[1]);
    raster source = {.image = (hic_image *)hic_reader_image(reader)};
    hic_bytes file = {0};
    hic_error error;
    /* A refusal is a result too, and must be the same on every machine. */
    if (read_level(reader, 0, &source.pixels, &source.arena, &error) != HIC_OK ||
        write_with(&source, settings_into(&file), arguments[2], &error) != HIC_OK)
        hic_put_string(&file, error.message);
    const bool is_written = fwrite(file.data, 1, file.nbytes, stdout) == file.nbytes;
    hic_bytes_free(&file);
    hic_arena_free(&source.arena);
    hic_reader_close(reader);
    return !is_written;
}

/* The reader-only library links without any encoder, and reads every golden file. */
#include <stdio.h>
#include <xxhash.h>

#include "hic/hic.h"
#include "support/unit.h"

enum { MAX_LINE = 1024, MAX_PATH = 4096 };

/* Of the full-size samples and masks, as hashes.py takes it. */
static uint64_t hash_of_pixels(hic_reader *reader) {
    const hic_image *image = hic_reader_image(reader);
    HIC_STRUCT(hic_read_request, request);
    request.window = (hic_window){0, 0, hic_image_width(image), hic_image_height(image)};
    const size_t area = (size_t)request.window.width * request.window.height;
    const size_t samples_nbytes =
        area * hic_image_band_count(image) * hic_sample_nbytes(hic_image_sample_type(image));
    const size_t masks_nbytes = area * hic_image_mask_count(image);
    uint8_t *pixels = malloc(samples_nbytes + masks_nbytes);
    require(pixels);
    request.samples.data = pixels;
    request.masks.data = masks_nbytes ? pixels + samples_nbytes : NULL;
    hic_error error;
    if (hic_reader_read(reader, &request, &error) != HIC_OK)
        fail_msg("%s", error.message);
    const uint64_t hash = XXH3_64bits(pixels, samples_nbytes + masks_nbytes);
    free(pixels);
    return hash;
}

/* `line` holds a name, the hash of the metadata, and that of each level. */
static void check_file(const char *top, const char *line) {
    const int name_nbytes = (int)strcspn(line, " ");
    const char *level_hashes = strchr(line + name_nbytes + 1, ' ');
    require(level_hashes);
    char path[MAX_PATH];
    (void)snprintf(path, sizeof path, "%s/tests/golden/files/%.*s.hic", top, name_nbytes, line);
    HIC_STRUCT(hic_reader_settings, settings);
    settings.path = path;
    hic_reader *reader = NULL;
    hic_error error;
    if (hic_reader_open(&settings, &reader, &error) != HIC_OK)
        fail_msg("%s", error.message);
    if (hash_of_pixels(reader) != strtoull(level_hashes, NULL, 16))
        fail_msg("%s has other pixels", path);
    hic_reader_close(reader);
}

static void every_golden_file_reads_without_an_encoder(void **state) {
    (void)state;
    const char *srcdir = getenv("srcdir");
    const char *top = srcdir ? srcdir : ".";
    char path[MAX_PATH];
    (void)snprintf(path, sizeof path, "%s/tests/golden/hashes.txt", top);
    FILE *lines = fopen(path, "r");
    require(lines);
    size_t count = 0;
    for (char line[MAX_LINE]; fgets(line, sizeof line, lines);)
        if (line[0] != '#') {
            check_file(top, line);
            count++;
        }
    assert_true(count > 0);
    (void)fclose(lines);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_golden_file_reads_without_an_encoder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

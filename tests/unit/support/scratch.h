/* A folder for one test, with an older file in it. Its name is outside any one code page. */
#ifndef TESTS_SCRATCH_H
#define TESTS_SCRATCH_H

#include "support/rasters.h"

typedef struct scratch {
    char folder[64], path[96]; /* the path is that of the older file, map.hic */
    raster source;
} scratch;

/* The test gets a scratch as its state. */
#define IN_SCRATCH(test) cmocka_unit_test_setup_teardown(test, scratch_make, scratch_remove)
int scratch_make(void **state);
int scratch_remove(void **state);

void write_text_file(const char *path, const char *text);
void assert_file_holds(const char *path, const char *text);
void assert_older_file_stands(const scratch *fixture);
size_t count_files(const scratch *fixture);
/* Settings that write over the older file. */
hic_writer_settings settings_for(const scratch *fixture);

#endif

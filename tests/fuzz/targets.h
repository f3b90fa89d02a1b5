/* The parsers of untrusted bytes, each as a function of any input. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "methods/method.h"

/* A target is one of the table in targets.c, or a method's name. Returns false for any other. */
bool fuzz_run(const char *target, const uint8_t *data, size_t nbytes);

/* The input of jpeg_source is the count of bands in a byte, then a JPEG file of this size. */
enum { FUZZ_JPEG_WIDTH = 43, FUZZ_JPEG_HEIGHT = 37 };

/* The input of a method's target: a few bytes of shape, then the segments. */
void fuzz_put_tile(hic_bytes *out, const hic_planes *shape,
                   const hic_bytes segments[HIC_SEGMENT_COUNT]);

#endif

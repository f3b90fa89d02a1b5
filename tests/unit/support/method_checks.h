/* Checks that hold for every method, at the interface of methods/method.h. */
#ifndef TESTS_METHOD_CHECKS_H
#define TESTS_METHOD_CHECKS_H

#include "methods/bitplane/encoder.h"
#include "methods/encoder_registry.h"
#include "methods/hgi/encoder.h"
#include "methods/mrk/encoder.h"
#include "methods/object_dct/encoder.h"
#include "methods/object_wavelet/encoder.h"
#include "methods/palette/encoder.h"
#include "methods/quad/encoder.h"
#include "methods/zstd/encoder.h"

typedef struct coded_tile {
    hic_bytes segments[HIC_SEGMENT_COUNT];
} coded_tile;

/* Encodes with the portable and the best kernels, and checks that the bytes agree. */
coded_tile method_encode(const hic_encoder *encoder, const hic_source *source);

/*
 * Decodes a level with both sets of kernels, from and into memory without slack,
 * and checks that they agree. The result lives in `arena`.
 */
hic_planes method_decode(const hic_encoder *encoder, const hic_source *source,
                         const coded_tile *tile, unsigned level, hic_arena *arena);

/* The one that AUTO selects. */
const hic_encoder *selected_encoder(const hic_source *source);

/* Every level gives the valid samples back exactly. Returns the coded size. */
size_t check_lossless(const hic_encoder *encoder, const hic_source *source);

/* Cut and altered segments give an error or some pixels, and trip no sanitizer. */
void check_survives_damage(const hic_encoder *encoder, const hic_source *source, uint64_t *seed);

/* Both checks above, on scenes of every kind, type and awkward size that the method takes. */
void check_lossless_method(const hic_encoder *encoder, hic_coding coding);

#endif

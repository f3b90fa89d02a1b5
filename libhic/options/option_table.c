#include "options/option_table.h"

#include "base/pool.h"
#include "format/pyramid.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const hic_option_info table[HIC_OPT_COUNT] = {
    [HIC_OPT_METHOD] =
        {
            .name = "METHOD",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("AUTO", "PALETTE", "HGI", "QUAD", "MRK", "BITPLANE", "OBJECT_DCT",
                             "OBJECT_WAVELET", "ZSTD", "MIXING", "JPEG"),
            .default_value = "AUTO",
            .help = "How tiles are coded. AUTO picks for each tile, and is lossless unless a "
                    "lossy option is given",
        },
    [HIC_OPT_BLOCKSIZE] =
        {
            .name = "BLOCKSIZE",
            .kind = HIC_OPTION_INTEGER,
            .minimum = HIC_MIN_TILE_SIZE,
            .maximum = HIC_MAX_TILE_SIZE,
            .default_value = "512",
            .help = "The side of a tile in pixels, a multiple of 16. The default is halved until "
                    "a tile of all bands fits in 32 MiB",
        },
    [HIC_OPT_NUM_THREADS] =
        {
            .name = "NUM_THREADS",
            .kind = HIC_OPTION_INTEGER,
            .choices = WORDS("ALL_CPUS"),
            .minimum = 1,
            .maximum = HIC_MAX_THREADS,
            .default_value = "ALL_CPUS",
            .help = "Threads that code tiles. The file does not depend on it",
        },
    [HIC_OPT_OVERVIEW_RESAMPLING] =
        {
            .name = "OVERVIEW_RESAMPLING",
            .kind = HIC_OPTION_CHOICE,
            .choices = hic_resampling_names,
            .default_value = "NEAREST",
            .help = "How overviews are made. AVERAGE is the most legible, and MODE suits classes. "
                    "CUBIC ones are stored apart, which adds a quarter or more to the size",
        },
    [HIC_OPT_VERIFY] =
        {
            .name = "VERIFY",
            .kind = HIC_OPTION_BOOLEAN,
            .default_value = "NO",
            .help = "Decode each tile as it is written, and compare it with the source",
        },
    [HIC_OPT_MAX_Z_ERROR] =
        {
            .name = "MAX_Z_ERROR",
            .kind = HIC_OPTION_REAL,
            .maximum = 1e30,
            .methods = WORDS("AUTO", "HGI"),
            .help = "The largest error allowed in any valid sample as it is stored, before any "
                    "scale; 0 is lossless",
        },
    [HIC_OPT_RATE] =
        {
            .name = "RATE",
            .kind = HIC_OPTION_REAL,
            .minimum = 0.001,
            .maximum = 128,
            .methods = WORDS("AUTO", "HGI"),
            .help = "The size to meet, in bits per sample. Lossless where that fits",
        },
    [HIC_OPT_RATE_SCOPE] =
        {
            .name = "RATE_SCOPE",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("FILE", "TILE"),
            .default_value = "FILE",
            .methods = WORDS("AUTO", "HGI"),
            .help = "Whether RATE is met by the whole file, or in one pass by each tile",
        },
    [HIC_OPT_QUAD_VARIANT] =
        {
            .name = "QUAD_VARIANT",
            .kind = HIC_OPTION_CHOICE,
            /* In the order of hic_quad_variant. */
            .choices = WORDS("ADAPTIVE", "BASE", "THRESHOLD", "TEMPLATES"),
            .default_value = "ADAPTIVE",
            .methods = WORDS("QUAD"),
            .help = "How the lists of blocks are formed",
        },
    [HIC_OPT_BITPLANE_CODER] =
        {
            .name = "BITPLANE_CODER",
            .kind = HIC_OPTION_CHOICE,
            /* In the order of hic_plane_coder. */
            .choices = WORDS("COMBINED", "RUN_LENGTH", "ARITHMETIC"),
            .default_value = "COMBINED",
            .methods = WORDS("BITPLANE"),
            .help = "How bit planes are coded. COMBINED picks the cheapest for each",
        },
    [HIC_OPT_QUALITY] =
        {
            .name = "QUALITY",
            .kind = HIC_OPTION_INTEGER,
            .minimum = 1,
            .maximum = 100,
            .default_value = "75",
            .methods = WORDS("OBJECT_DCT", "OBJECT_WAVELET"),
            .help = "The quality of the object, on JPEG's scale",
        },
    [HIC_OPT_BACKGROUND_QUALITY] =
        {
            .name = "BACKGROUND_QUALITY",
            .kind = HIC_OPTION_INTEGER,
            .minimum = 1,
            .maximum = 100,
            .methods = WORDS("OBJECT_DCT", "OBJECT_WAVELET"),
            .help = "The quality of the background. Without it the background loses its details",
        },
    [HIC_OPT_BACKGROUND_MAX_Z_ERROR] =
        {
            .name = "BACKGROUND_MAX_Z_ERROR",
            .kind = HIC_OPTION_REAL,
            .maximum = 1e30,
            .methods = WORDS("AUTO", "HGI"),
            .help = "The largest error allowed outside the object; MAX_Z_ERROR then holds inside",
        },
    [HIC_OPT_OBJECT_MASK] =
        {
            .name = "OBJECT_MASK",
            .kind = HIC_OPTION_FILE,
            .choices = WORDS("AUTO", "NONE"),
            .default_value = "AUTO",
            .methods = WORDS("AUTO", "HGI", "OBJECT_DCT", "OBJECT_WAVELET"),
            .help = "Where the object is: AUTO finds it, NONE takes all, and a raster of the same "
                    "size marks it with non-zero samples",
        },
    [HIC_OPT_OBJECT_MASK_OUTPUT] =
        {
            .name = "OBJECT_MASK_OUTPUT",
            .kind = HIC_OPTION_FILE,
            .methods = WORDS("AUTO", "HGI", "OBJECT_DCT", "OBJECT_WAVELET"),
            .help = "An image to write that shows the object mask used",
        },
    [HIC_OPT_EFFORT] =
        {
            .name = "EFFORT",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("NORMAL", "MAX"),
            .default_value = "NORMAL",
            .methods = WORDS("AUTO"),
            .help = "MAX gives the smallest file of a map, which takes tens of times as long to "
                    "write and to read",
        },
    [HIC_OPT_COMPATIBILITY] =
        {
            .name = "COMPATIBILITY",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("LATEST", "1.0"),
            .default_value = "LATEST",
            .help = "The oldest release of HIC that must read the file. With 1.0, some files are "
                    "larger",
        },
    [HIC_OPT_INTERLEAVE] =
        {
            .name = "INTERLEAVE",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("PIXEL", "BAND"),
            .default_value = "PIXEL",
            .help = "BAND stores each band apart, so that one reads without the others, in a "
                    "larger file. Up to four bands always stay together",
        },
};

const hic_option_info *hic_option_at(size_t index) {
    return index < HIC_OPT_COUNT ? &table[index] : NULL;
}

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
            .help = "The compression method. AUTO picks one for each tile, and is lossless unless "
                    "a lossy option is given",
        },
    [HIC_OPT_BLOCKSIZE] =
        {
            .name = "BLOCKSIZE",
            .kind = HIC_OPTION_INTEGER,
            .minimum = HIC_MIN_TILE_SIZE,
            .maximum = HIC_MAX_TILE_SIZE,
            .default_value = "512",
            .help = "The width and height of a tile in pixels, a multiple of 16. The default is "
                    "halved until a tile with all its bands fits in 32 MiB",
        },
    [HIC_OPT_NUM_THREADS] =
        {
            .name = "NUM_THREADS",
            .kind = HIC_OPTION_INTEGER,
            .choices = WORDS("ALL_CPUS"),
            .minimum = 1,
            .maximum = HIC_MAX_THREADS,
            .default_value = "ALL_CPUS",
            .help = "The number of threads that compress tiles. The file does not depend on it",
        },
    [HIC_OPT_OVERVIEW_RESAMPLING] =
        {
            .name = "OVERVIEW_RESAMPLING",
            .kind = HIC_OPTION_CHOICE,
            .choices = hic_resampling_names,
            .default_value = "NEAREST",
            .help = "How overviews are made. AVERAGE is the most legible, and MODE suits class "
                    "rasters. CUBIC makes the file at least a quarter larger",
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
            .help = "The largest error allowed in any valid sample, in stored units (before any "
                    "scale is applied). 0 is lossless",
        },
    [HIC_OPT_RATE] =
        {
            .name = "RATE",
            .kind = HIC_OPTION_REAL,
            .minimum = 0.001,
            .maximum = 128,
            .methods = WORDS("AUTO", "HGI"),
            .help = "The target size, in bits per sample. The file is lossless if that fits",
        },
    [HIC_OPT_RATE_SCOPE] =
        {
            .name = "RATE_SCOPE",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("FILE", "TILE"),
            .default_value = "FILE",
            .methods = WORDS("AUTO", "HGI"),
            .help =
                "Whether RATE applies to the whole file or to each tile. TILE writes in one pass",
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
            .help = "How bit planes are coded. COMBINED picks the smallest coding for each plane",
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
            .help =
                "The quality of the background. Without this option the background keeps no detail",
        },
    [HIC_OPT_BACKGROUND_MAX_Z_ERROR] =
        {
            .name = "BACKGROUND_MAX_Z_ERROR",
            .kind = HIC_OPTION_REAL,
            .maximum = 1e30,
            .methods = WORDS("AUTO", "HGI"),
            .help =
                "The largest error allowed outside the object. MAX_Z_ERROR then applies inside it",
        },
    [HIC_OPT_OBJECT_MASK] =
        {
            .name = "OBJECT_MASK",
            .kind = HIC_OPTION_FILE,
            .choices = WORDS("AUTO", "NONE"),
            .default_value = "AUTO",
            .methods = WORDS("AUTO", "HGI", "OBJECT_DCT", "OBJECT_WAVELET"),
            .help = "Where the object is. AUTO detects it, NONE uses the whole image, and a raster "
                    "of the same size marks it with non-zero samples",
        },
    [HIC_OPT_OBJECT_MASK_OUTPUT] =
        {
            .name = "OBJECT_MASK_OUTPUT",
            .kind = HIC_OPTION_FILE,
            .methods = WORDS("AUTO", "HGI", "OBJECT_DCT", "OBJECT_WAVELET"),
            .help = "Also write the object mask that was used to this image file",
        },
    [HIC_OPT_EFFORT] =
        {
            .name = "EFFORT",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("NORMAL", "MAX"),
            .default_value = "NORMAL",
            .methods = WORDS("AUTO"),
            .help = "MAX gives the smallest maps, which take tens of times as long to write and to "
                    "read",
        },
    [HIC_OPT_COMPATIBILITY] =
        {
            .name = "COMPATIBILITY",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("LATEST", "1.0"),
            .default_value = "LATEST",
            .help = "The oldest release of HIC that must be able to read the file. With 1.0, some "
                    "files are larger",
        },
    [HIC_OPT_INTERLEAVE] =
        {
            .name = "INTERLEAVE",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("PIXEL", "BAND"),
            .default_value = "PIXEL",
            .help = "BAND stores each band separately, so that one can be read without the others, "
                    "but makes the file larger. It has no effect with up to four bands",
        },
    [HIC_OPT_OVERVIEW_STORAGE] =
        {
            .name = "OVERVIEW_STORAGE",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("AUTO", "SEPARATE"),
            .default_value = "AUTO",
            .help = "SEPARATE stores every AVERAGE or MODE overview by itself, as a COG does. The "
                    "file is larger, but a map reads faster at 1/2 and 1/4. Averaged overviews of "
                    "JPEG data are then JPEG too",
        },
    [HIC_OPT_OVERVIEW_PALETTE] =
        {
            .name = "OVERVIEW_PALETTE",
            .kind = HIC_OPTION_CHOICE,
            .choices = WORDS("EXTEND", "KEEP"),
            .default_value = "EXTEND",
            .help = "Whether AVERAGE adds blended colours to a palette. With KEEP, styles that "
                    "were made for the source still apply, but thin lines can vanish",
        },
};

const hic_option_info *hic_option_at(size_t index) {
    return index < HIC_OPT_COUNT ? &table[index] : NULL;
}

/*
 * libhic reads and writes .hic rasters. This header is its manual.
 *
 * To write, describe the raster in a hic_image, create a hic_writer, hand it
 * the samples and finish it. To read, open a hic_reader and ask it for any
 * window at any level.
 *
 * Rules that hold everywhere:
 *  - A function that can fail returns a hic_status and, unless `error` is NULL,
 *    leaves a sentence there. The library never prints and never exits.
 *  - Text is UTF-8. Samples in memory have the machine's byte order.
 *  - Bands are counted from 0.
 *  - A struct that starts with `struct_size` can grow. Zero it and set that
 *    member, as HIC_STRUCT does; a member left at zero takes its default.
 *  - Callbacks run on the thread that called the library, never on a worker.
 *  - The `_free` and `_close` functions accept NULL.
 *
 * A program built against any release runs with every later one:
 *  - Functions, constants and the members of structs keep their meaning and place.
 *  - Enums gain values, so expect ones that you do not know.
 *  - hic_item and hic_option_info, which only the library makes, may gain members at
 *    their end. The other structs without `struct_size` never change.
 *
 * The environment variable HIC_CPU=portable turns the vector kernels off, and
 * HIC_CPU=simd128 keeps them to 128 bits. Files depend neither on it nor on the number
 * of threads. HIC_HUGE_PAGES=NO stops the library from advising the kernel to use huge
 * pages, for any memory.
 *
 * After fork, the child may use and close a reader that no thread was using at the
 * time, and make new readers and writers. A writer stays its parent's: in the child
 * its calls fail, and freeing it does nothing.
 */
#ifndef HIC_HIC_H
#define HIC_HIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The build of a DLL defines this itself. */
#ifndef HIC_API
#if defined(__GNUC__)
#define HIC_API __attribute__((visibility("default")))
#else
#define HIC_API
#endif
#endif

/* Declares a zeroed struct that knows its size: HIC_STRUCT(hic_input, input); */
#ifdef __cplusplus
#define HIC_STRUCT(type, name)                                                                     \
    type name{};                                                                                   \
    (name).struct_size = sizeof(type)
#else
#define HIC_STRUCT(type, name) type name = {.struct_size = sizeof(type)}
#endif

/* The version of this header, as 10000 major + 100 minor + patch. */
#define HIC_VERSION_NUMBER 10100

/* The version of the library that is running: as that number, and as text such as "1.1.0". */
HIC_API uint32_t hic_version_number(void);
HIC_API const char *hic_version(void);

/* ---- Errors ---- */

typedef enum hic_status {
    HIC_OK = 0,
    HIC_ERROR_ARGUMENT = 1,  /* the caller broke a rule of this header */
    HIC_ERROR_OPTION = 2,    /* unknown, out of range, or unfit for the method or the data */
    HIC_ERROR_NOT_HIC = 3,   /* the input is some other kind of file */
    HIC_ERROR_TRUNCATED = 4, /* the file is cut short */
    HIC_ERROR_DAMAGED = 5,   /* a checksum or a structure is wrong */
    HIC_ERROR_TOO_NEW = 6,   /* the file needs a newer reader */
    HIC_ERROR_LIMIT = 7,     /* past a limit of the format or of hic_reader_settings */
    HIC_ERROR_MEMORY = 8,
    HIC_ERROR_IO = 9,
    HIC_ERROR_CANCELLED = 10,
    HIC_ERROR_CONFLICT = 11 /* another writer is changing the file, or has changed it */
} hic_status;

typedef struct hic_error {
    hic_status status;
    char message[508];
} hic_error;

/* ---- Samples and windows ---- */

/* A complex sample is two numbers, the real part first. */
typedef enum hic_sample_type {
    HIC_UINT8 = 1,
    HIC_INT8 = 2,
    HIC_UINT16 = 3,
    HIC_INT16 = 4,
    HIC_UINT32 = 5,
    HIC_INT32 = 6,
    HIC_UINT64 = 7,
    HIC_INT64 = 8,
    HIC_FLOAT32 = 9,
    HIC_FLOAT64 = 10,
    HIC_CINT16 = 11,
    HIC_CINT32 = 12,
    HIC_CFLOAT32 = 13,
    HIC_CFLOAT64 = 14
} hic_sample_type;

/* The size of one sample, or 0 for an unknown type. */
HIC_API size_t hic_sample_nbytes(hic_sample_type type);
/* A name such as "uint16", or NULL for an unknown type. */
HIC_API const char *hic_sample_type_name(hic_sample_type type);

typedef struct hic_window {
    uint32_t x, y, width, height;
} hic_window;

/*
 * The caller's memory for a window. `data` is the first band's top left sample.
 * Strides are in bytes and may be negative; zero means packed, band after band.
 */
typedef struct hic_buffer {
    void *data;
    ptrdiff_t pixel_stride, row_stride, band_stride;
} hic_buffer;

/* Hears a fraction from 0 to 1. Returning false cancels the work. */
typedef bool (*hic_progress_fn)(void *user, double fraction);

/* ---- Describing a raster ---- */

/* Everything about a raster but its samples. Setters copy their arguments. */
typedef struct hic_image hic_image;

#define HIC_MAX_SIDE 2147483647u
#define HIC_MAX_BANDS 65535u

HIC_API hic_status hic_image_new(uint32_t width, uint32_t height, uint32_t band_count,
                                 hic_sample_type type, hic_image **image, hic_error *error);
/* Copies all that `source` says onto a raster of the given size, georeferencing unchanged. */
HIC_API hic_status hic_image_copy(const hic_image *source, uint32_t width, uint32_t height,
                                  hic_image **image, hic_error *error);
HIC_API void hic_image_free(hic_image *image);

HIC_API uint32_t hic_image_width(const hic_image *image);
HIC_API uint32_t hic_image_height(const hic_image *image);
HIC_API uint32_t hic_image_band_count(const hic_image *image);
HIC_API hic_sample_type hic_image_sample_type(const hic_image *image);

/*
 * A mask has a byte for each pixel, 0 where the pixel is not valid, and is never
 * coded with loss. A raster has no mask, one for all bands, or one for each.
 */
HIC_API hic_status hic_image_set_mask_count(hic_image *image, uint32_t count, hic_error *error);
HIC_API uint32_t hic_image_mask_count(const hic_image *image);

/* What a band shows. A band with the alpha role is never coded with loss. */
typedef enum hic_role {
    HIC_ROLE_UNDEFINED = 0,
    HIC_ROLE_GREY = 1,
    HIC_ROLE_PALETTE = 2,
    HIC_ROLE_RED = 3,
    HIC_ROLE_GREEN = 4,
    HIC_ROLE_BLUE = 5,
    HIC_ROLE_ALPHA = 6,
    HIC_ROLE_HUE = 7,
    HIC_ROLE_SATURATION = 8,
    HIC_ROLE_LIGHTNESS = 9,
    HIC_ROLE_CYAN = 10,
    HIC_ROLE_MAGENTA = 11,
    HIC_ROLE_YELLOW = 12,
    HIC_ROLE_BLACK = 13,
    HIC_ROLE_LUMA = 14,
    HIC_ROLE_BLUE_CHROMA = 15,
    HIC_ROLE_RED_CHROMA = 16
} hic_role;

HIC_API hic_status hic_image_set_role(hic_image *image, uint32_t band, hic_role role,
                                      hic_error *error);
HIC_API hic_role hic_image_role(const hic_image *image, uint32_t band);

/*
 * The value that marks missing samples: `int64` for HIC_INT64, `uint64` for
 * HIC_UINT64, and `real` for every other type. A value that the type cannot
 * hold is kept, and marks nothing.
 */
typedef union hic_nodata {
    double real;
    int64_t int64;
    uint64_t uint64;
} hic_nodata;

HIC_API hic_status hic_image_set_nodata(hic_image *image, uint32_t band, hic_nodata nodata,
                                        hic_error *error);
/* Returns false where the band has none. */
HIC_API bool hic_image_nodata(const hic_image *image, uint32_t band, hic_nodata *nodata);
/*
 * Writes the sample that a tile never written reads as: `*nodata` where `type` can hold it,
 * and then returns true; else 0. `nodata` is NULL for a band that has none.
 */
HIC_API bool hic_blank_sample(hic_sample_type type, const hic_nodata *nodata, void *sample);

/* Full scale is 65535, so an 8-bit value is multiplied by 257. */
typedef struct hic_colour {
    uint16_t red, green, blue, alpha;
} hic_colour;

/* Order, length (at most 65536), duplicates and unused entries are all kept. */
HIC_API hic_status hic_image_set_palette(hic_image *image, uint32_t band, const hic_colour *colours,
                                         size_t count, hic_error *error);
/* Returns the palette's length, 0 for none, and copies up to `capacity` entries. */
HIC_API size_t hic_image_palette(const hic_image *image, uint32_t band, hic_colour *colours,
                                 size_t capacity);

/*
 * With OVERVIEW_RESAMPLING=AVERAGE, a writer puts blends of a palette's colours into its spare
 * entries, for the overviews alone. The item HIC_KEY_BLENDS tells which. A writer that is given
 * that item restores the entries that no pixel uses.
 *
 * This restores them all, and HIC_KEY_BITS, for a copy of the full size in another format.
 */
HIC_API hic_status hic_image_remove_blends(hic_image *image, hic_error *error);

/*
 * Where the top left corner of the pixel at (column, row) lies:
 * x = t[0] + column * t[1] + row * t[2], and y = t[3] + column * t[4] + row * t[5].
 */
HIC_API hic_status hic_image_set_geotransform(hic_image *image, const double transform[6],
                                              hic_error *error);
/* Returns false where the raster has none. */
HIC_API bool hic_image_geotransform(const hic_image *image, double transform[6]);

/* A ground control point. `id` and `info` may be NULL when setting. */
typedef struct hic_gcp {
    double column, row, x, y, z;
    const char *id, *info;
} hic_gcp;

HIC_API hic_status hic_image_set_gcps(hic_image *image, const hic_gcp *points, size_t count,
                                      hic_error *error);
/* Returns their number and copies up to `capacity`. The strings belong to the image. */
HIC_API size_t hic_image_gcps(const hic_image *image, hic_gcp *points, size_t capacity);

/* The pixels of a window, an overview or a mosaic, measured in those of the original raster. */
typedef struct hic_pixel_grid {
    double column, row;               /* its top left corner, which may lie outside */
    double pixel_width, pixel_height; /* above 0 */
} hic_pixel_grid;

/*
 * Makes the georeferencing of a copy true of the pixels of `grid`: the geotransform, the ground
 * control points, and the items of GDAL's domains RPC and GEOLOCATION. After any failure but
 * HIC_ERROR_ARGUMENT, only some of these may have moved.
 */
HIC_API hic_status hic_image_move_georeferencing(hic_image *image, hic_pixel_grid grid,
                                                 hic_error *error);

/*
 * All else is an item: bytes under a key, in a domain, of one band or of the
 * whole image. Items keep their order. Domains are named as in GDAL, "" being
 * the default one. HIC_DOMAIN holds the values set above and the keys below.
 */
#define HIC_WHOLE_IMAGE UINT32_MAX
#define HIC_DOMAIN "hic"

/* Of the whole image. */
#define HIC_KEY_CRS "crs"                       /* WKT2 */
#define HIC_KEY_CRS_EPOCH "crs_epoch"           /* a decimal year */
#define HIC_KEY_AXIS_ORDER "axis_order"         /* the CRS axes that x and y are, as "2,1" */
#define HIC_KEY_GCP_CRS "gcp_crs"               /* WKT2 */
#define HIC_KEY_GCP_AXIS_ORDER "gcp_axis_order" /* as HIC_KEY_AXIS_ORDER */
#define HIC_KEY_ICC_PROFILE "icc_profile"       /* the profile's bytes */
/* Of a band. Numbers are decimal text, with a full stop in any locale. */
#define HIC_KEY_NAME "name"
#define HIC_KEY_UNIT "unit"
#define HIC_KEY_SCALE "scale"
#define HIC_KEY_OFFSET "offset"
#define HIC_KEY_BITS "bits"                       /* bits in use, where fewer than the type's */
#define HIC_KEY_CATEGORIES "categories"           /* a name for each value, each ended by NUL */
#define HIC_KEY_BLENDS "blends"                   /* see hic_image_remove_blends */
#define HIC_KEY_ATTRIBUTE_TABLE "attribute_table" /* GDAL's XML form */

/* Belongs to the image until its next change. A NUL follows the value's bytes. */
typedef struct hic_item {
    const char *domain, *key, *value;
    size_t value_nbytes;
} hic_item;

/* Adds or replaces an item, or removes it where `value` is NULL. */
HIC_API hic_status hic_image_set_item(hic_image *image, uint32_t band, const char *domain,
                                      const char *key, const void *value, size_t value_nbytes,
                                      hic_error *error);
/* The same for a string. */
HIC_API hic_status hic_image_set_text(hic_image *image, uint32_t band, const char *domain,
                                      const char *key, const char *text, hic_error *error);
/* The same for a number, as decimal text that reads back exactly. */
HIC_API hic_status hic_image_set_number(hic_image *image, uint32_t band, const char *domain,
                                        const char *key, double number, hic_error *error);
/* Gives the number that an item starts with, or `fallback` where there is none. */
HIC_API double hic_image_number(const hic_image *image, uint32_t band, const char *domain,
                                const char *key, double fallback);
/* Returns NULL where there is no such item. */
HIC_API const hic_item *hic_image_find_item(const hic_image *image, uint32_t band,
                                            const char *domain, const char *key);
/* Lists items from index 0; returns NULL past the last. */
HIC_API const hic_item *hic_image_item(const hic_image *image, uint32_t band, size_t index);

/* ---- Options for writing ---- */

typedef enum hic_option_kind {
    HIC_OPTION_CHOICE = 1,  /* one of `choices` */
    HIC_OPTION_INTEGER = 2, /* from `minimum` to `maximum`, or one of `choices` */
    HIC_OPTION_REAL = 3,    /* from `minimum` to `maximum` */
    HIC_OPTION_BOOLEAN = 4, /* YES, TRUE, ON, 1 or their opposites */
    HIC_OPTION_FILE = 5     /* one of `choices`, or a file that the caller handles */
} hic_option_kind;

/* A row of the one table from which every host serves its options. */
typedef struct hic_option_info {
    const char *name; /* as "MAX_Z_ERROR" */
    hic_option_kind kind;
    const char *const *choices; /* ended by NULL; or NULL for none */
    double minimum, maximum;
    const char *default_value;  /* NULL where the option is off by default */
    const char *const *methods; /* the METHODs it applies to, ended by NULL; or NULL for all */
    const char *help;
} hic_option_info;

/* Lists the options from index 0; returns NULL past the last. */
HIC_API const hic_option_info *hic_option_at(size_t index);

typedef struct hic_options hic_options;

HIC_API hic_status hic_options_new(hic_options **options, hic_error *error);
HIC_API void hic_options_free(hic_options *options);
/* Names and choices ignore case, and take '-' for '_'. */
HIC_API hic_status hic_options_set(hic_options *options, const char *name, const char *value,
                                   hic_error *error);
/* The file that a HIC_OPTION_FILE option names; NULL where it is unset or a choice. */
HIC_API const char *hic_options_file(const hic_options *options, const char *name);
/* The value set, or else the default, as `choices` spells it; NULL where it is none of them. */
HIC_API const char *hic_options_choice(const hic_options *options, const char *name);
/* The same as a number, a boolean being 0 or 1. Returns false where it is no number. */
HIC_API bool hic_options_number(const hic_options *options, const char *name, double *number);
/* Whether the option applies to the METHOD set so far. */
HIC_API bool hic_options_applies(const hic_options *options, const char *name);
/* Checks the options against each other and the raster, as creating a writer does. */
HIC_API hic_status hic_options_check(const hic_options *options, const hic_image *image,
                                     hic_error *error);

/* ---- Writing ---- */

/* Used by one thread at a time. After a failure every call repeats that failure. */
typedef struct hic_writer hic_writer;

typedef struct hic_writer_settings {
    size_t struct_size;
    const hic_options *options;

    /*
     * The output: either `path` or `write`. A path is written under another name,
     * flushed, and renamed by hic_writer_finish, so an older file outlives any
     * failure. `write` gets the file in order, from hic_writer_finish alone, and
     * returns false on failure, with errno set where it can be.
     */
    const char *path;
    bool (*write)(void *user, const void *data, size_t nbytes);

    /*
     * Where coded tiles wait, in a file without a name, once they outgrow 32 MiB.
     * The default is the folder of `path`, else $TMPDIR, else /tmp.
     */
    const char *spool_directory;

    hic_progress_fn progress;
    /* Hears what the user should know but is no error. */
    void (*notice)(void *user, const char *message);
    void *user;
} hic_writer_settings;

/* Copies the image and the settings. */
HIC_API hic_status hic_writer_create(const hic_image *image, const hic_writer_settings *settings,
                                     hic_writer **writer, hic_error *error);

/* The side of a tile, in pixels. */
HIC_API uint32_t hic_writer_tile_size(const hic_writer *writer);

typedef struct hic_write_request {
    size_t struct_size;
    /* Whole tiles: each edge lies on a multiple of the tile size or on the raster's edge. */
    hic_window window;
    hic_buffer samples;
    /* Needed where the image has masks. */
    hic_buffer masks;
    /* Needed where OBJECT_MASK names a file: a byte for each pixel, non-zero in the object. */
    hic_buffer object;
} hic_write_request;

/*
 * Takes tiles in any order, each at most once, and is done with the buffers on
 * return. A tile never written costs nothing and reads as nodata, or as 0 where
 * there is none; its masks read as 0.
 */
HIC_API hic_status hic_writer_write(hic_writer *writer, const hic_write_request *request,
                                    hic_error *error);

typedef struct hic_reader hic_reader;

typedef enum hic_jpeg_colours {
    HIC_JPEG_AS_MARKED = 0,  /* as the stream's own markers say */
    HIC_JPEG_FROM_YCBCR = 1, /* three components are YCbCr, and the bands RGB */
    HIC_JPEG_UNCONVERTED = 2 /* each component is a band */
} hic_jpeg_colours;

/* A JPEG picture: one stream, or a grid of parts that are a stream each, as in a TIFF file. */
typedef struct hic_jpeg_source {
    size_t struct_size;
    const char *name; /* for messages */

    /* Gives bytes of the file whole or returns false, with errno set where it can be. */
    bool (*read)(void *user, uint64_t offset, void *data, size_t nbytes);
    void *user;
    uint64_t file_nbytes;

    /* The picture's size, by default the raster's, and where the raster's corner lies in it. */
    uint32_t width, height, x, y;
    hic_jpeg_colours colours;

    /*
     * Without `locate` the file is one stream. With it, parts start at the picture's corner.
     * It gives a length of 0 for an absent one, and `band` is 0 unless each has its own parts.
     */
    bool (*locate)(void *user, uint32_t band, uint32_t column, uint32_t row, uint64_t *offset,
                   uint64_t *nbytes);
    uint32_t part_width, part_height; /* default: the picture's */
    bool has_parts_for_each_band;
    /* A stream of tables alone, which the parts may rely on; or NULL. */
    const void *tables;
    size_t tables_nbytes;

    /*
     * In place of all the above but `x` and `y`: a HIC file, open while tiles are written, whose
     * tiles of METHOD=JPEG are the data. One without such tiles is passed over.
     */
    hic_reader *file;
} hic_jpeg_source;

/*
 * Says, before the first tile, that the samples were decoded from JPEG. METHOD=JPEG needs it, and
 * AUTO uses it unless loss is asked for. A tile then keeps the JPEG's coefficients, if they give
 * exactly the samples that are written; else it is coded as usual, and should the file outgrow
 * the source, a notice says why. With OVERVIEW_STORAGE=SEPARATE, averaged overviews are JPEG too.
 * Copies the struct, the name and the tables. The callbacks run within hic_writer_write, which
 * fails on JPEG data that are damaged or cut short. It is quickest with windows from the top down.
 */
HIC_API hic_status hic_writer_use_jpeg(hic_writer *writer, const hic_jpeg_source *source,
                                       hic_error *error);

/*
 * Takes the tiles of `part`, as they are coded, to the pixel position (x, y). The
 * part must cover whole tiles there, and agree with the image in sample type,
 * bands, masks, nodata, alpha, palette and tile size. The writer's options must be
 * lossless; they apply to the overviews alone. Lossless parts give the same file,
 * byte for byte, as their samples would.
 */
HIC_API hic_status hic_writer_copy_tiles(hic_writer *writer, hic_reader *part, uint32_t x,
                                         uint32_t y, hic_error *error);

/*
 * Makes a writer that changes `file`, which must stay open until the writer is freed.
 *
 * `image` is the new description, or NULL for the same. It has the file's size, bands
 * and sample type. Tiles that are written replace the file's; all others keep their
 * samples, and their masks unless the number of masks changes, when those read as 0.
 * Only the tiles written and those above them are coded, with the options that the
 * file was written with unless the settings give others. The OVERVIEW_ options build
 * the pyramid anew. Statistics and overviews follow the new samples, nodata and alpha.
 * Lossy options are refused, and so is writing tiles into a lossy file.
 *
 * Where the reader was opened by the path that is the output, it is locked as by
 * hic_reader_lock, and finishing fails with HIC_ERROR_CONFLICT if the file has been
 * replaced meanwhile. The reader goes on showing the older file.
 */
HIC_API hic_status hic_writer_update(hic_reader *file, const hic_image *image,
                                     const hic_writer_settings *settings, hic_writer **writer,
                                     hic_error *error);

/*
 * Optional. Does all that hic_writer_finish can do without touching the output: nothing
 * goes to `write` or takes the name of `path`. No tiles can follow.
 */
HIC_API hic_status hic_writer_prepare(hic_writer *writer, hic_error *error);

/* Builds the pyramid and writes the file. */
HIC_API hic_status hic_writer_finish(hic_writer *writer, hic_error *error);

/*
 * After preparing or finishing a file coded as object and background, gives any window of
 * the mask that was used: a byte for each pixel, 255 in the object, else 0.
 */
HIC_API hic_status hic_writer_object_mask(hic_writer *writer, hic_window window, hic_buffer mask,
                                          hic_error *error);

/* An unfinished writer leaves nothing behind. */
HIC_API void hic_writer_free(hic_writer *writer);

/* ---- Reading ---- */

/* A hic_reader is safe to share between threads. */

#define HIC_SIGNATURE "\x89HIC\r\n\x1a\n"
#define HIC_SIGNATURE_NBYTES 8

/* Whether a file that starts with these bytes claims to be HIC. */
HIC_API bool hic_has_signature(const void *start, size_t nbytes);

typedef struct hic_range {
    uint64_t offset;
    size_t nbytes;
    void *data;
} hic_range;

/*
 * Coded bytes that readers share, in any threads, up to a limit. Those used longest ago
 * go first. Free it after the last of its readers is closed.
 */
typedef struct hic_cache hic_cache;

HIC_API hic_status hic_cache_new(size_t limit_nbytes, hic_cache **cache, hic_error *error);
HIC_API void hic_cache_free(hic_cache *cache);

typedef struct hic_reader_settings {
    size_t struct_size;

    /*
     * The input: either `path`, or `file_nbytes` with `read` or `data`; with those, `path`
     * only names the file in messages. `read` fills every range whole or returns false.
     * Ranges come in rising order, inside the file, and calls never overlap.
     */
    const char *path;
    bool (*read)(void *user, const hic_range *ranges, size_t count);
    void *user;
    uint64_t file_nbytes;

    /* For slow links: ranges this close are fetched as one. Default 0. */
    size_t merge_gap_nbytes;
    /* Coded bytes to keep, so that zooming in fetches only the finer levels. Default 0. */
    size_t cache_nbytes;
    /* Threads that decode a window. Default: one for each CPU. */
    uint32_t thread_count;

    /*
     * A file past one of these is refused when it is opened. A tile that claims over
     * four times its decoded size, and a MiB more, is taken for damaged.
     */
    uint32_t max_side;            /* default HIC_MAX_SIDE */
    uint32_t max_band_count;      /* default HIC_MAX_BANDS */
    uint64_t max_pixel_count;     /* default 2^48 */
    uint64_t max_tile_nbytes;     /* one decoded tile, all bands; default 512 MiB */
    uint64_t max_metadata_nbytes; /* decoded; default 256 MiB */

    /*
     * In place of `read`: the whole file in memory, `file_nbytes` long. It is not
     * copied, and must stay as it is until the reader is closed.
     */
    const void *data;

    /* Leaves the caller's buffers without the advice that hic_reader_read describes. */
    bool avoids_huge_pages;

    /*
     * In place of `cache_nbytes`. Readers share bytes where the path, the size, the header and
     * `modification_time` (in any unit, or 0) are the same. They also read ahead: when reads
     * go through a level row by row, or come close to what has been fetched before.
     */
    hic_cache *shared_cache;
    int64_t modification_time;
    /*
     * For a file that may be replaced while it is read. Where this is given, each fetch is
     * followed by a read of the header's checksum. If that differs, this is called, nothing
     * of the fetch is used, and the read fails with HIC_ERROR_CONFLICT.
     */
    void (*on_change)(void *user);
} hic_reader_settings;

/* Reads and checks the header. A file that is cut short later on still opens. */
HIC_API hic_status hic_reader_open(const hic_reader_settings *settings, hic_reader **reader,
                                   hic_error *error);
HIC_API void hic_reader_close(hic_reader *reader);

/*
 * Reserves a file that was opened by its path for hic_writer_update, until the reader is
 * closed. It does not wait: HIC_ERROR_CONFLICT tells that another reader has reserved the
 * file, or that the path now names another one. Reading is never held up.
 */
HIC_API hic_status hic_reader_lock(hic_reader *reader, hic_error *error);

/* Belongs to the reader. */
HIC_API const hic_image *hic_reader_image(const hic_reader *reader);

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): members are added at the end */
typedef struct hic_file_info {
    size_t struct_size;
    uint32_t format_version;
    uint32_t tile_size;
    uint32_t level_count;     /* the full size and its overviews */
    const char *resampling;   /* as OVERVIEW_RESAMPLING names it */
    const char *methods;      /* those that code the samples, as "PALETTE,HGI" */
    bool is_lossy;            /* whether any sample differs from its source */
    double largest_error;     /* measured when writing, over all valid samples */
    double error_bound;       /* MAX_Z_ERROR, or -1 where none was promised */
    double background_bound;  /* BACKGROUND_MAX_Z_ERROR, or -1 */
    uint64_t header_nbytes;   /* all that is not a coded tile: metadata and index too */
    uint64_t expected_nbytes; /* the whole file as written */
    uint64_t actual_nbytes;   /* smaller where the file is cut short */
    bool stores_bands_apart;  /* INTERLEAVE=BAND: a read of some bands fetches and decodes those
                                 alone */
    /* Where the checksum lies that `on_change` compares, for a caller that fetches by itself. */
    uint64_t checksum_offset, checksum_nbytes;
} hic_file_info;

/* The strings belong to the reader. */
HIC_API void hic_reader_info(const hic_reader *reader, hic_file_info *info);

/*
 * Level 0 is the full size, and each next one has half the width and height,
 * rounded up. With NEAREST, level n is every 2^n-th sample from the top left.
 */
typedef struct hic_level_info {
    size_t struct_size;
    uint32_t width, height;
    uint32_t tile_span; /* the side of one stored tile, in this level's pixels */
    uint32_t tile_columns, tile_rows;
} hic_level_info;

HIC_API hic_status hic_reader_level(const hic_reader *reader, uint32_t level, hic_level_info *info,
                                    hic_error *error);

typedef struct hic_tile_info {
    size_t struct_size;
    /* A method's name; or "CONSTANT", or "ABSENT" for a tile that is all nodata or all 0. */
    const char *method;
    /* What the tile stores for this level beyond what it stores for the coarser one. */
    uint64_t nbytes;
} hic_tile_info;

/* Reads the index alone. */
HIC_API hic_status hic_reader_tile(hic_reader *reader, uint32_t level, uint32_t column,
                                   uint32_t row, hic_tile_info *info, hic_error *error);

/*
 * Exact figures of a band as it reads back at full size. They leave out NaN,
 * infinities, nodata, and what a mask or a last band of alpha hides. For complex
 * samples they describe the real part.
 */
typedef struct hic_statistics {
    size_t struct_size;
    uint64_t valid_count;
    double minimum, maximum, mean, standard_deviation;
} hic_statistics;

/* Returns false where the band has no valid sample, or the file no figures. */
HIC_API bool hic_reader_statistics(const hic_reader *reader, uint32_t band,
                                   hic_statistics *statistics);

typedef struct hic_read_request {
    size_t struct_size;
    uint32_t level;
    hic_window window; /* in that level's pixels */
    /* Either may have NULL data, and is then not read. */
    hic_buffer samples, masks;
    /* The bands that go into `samples`, in order. Default: all. */
    const uint32_t *bands;
    uint32_t band_count;
    hic_progress_fn progress;
    /*
     * Where given, a tile that is damaged or cut off does not stop the read: its
     * part of the window reads as a tile never written, and is reported here.
     */
    void (*damage)(void *user, hic_window lost, const hic_error *cause);
    void *user;
    /*
     * Asks the input for all the bytes that the read needs, and decodes none: the buffers stay as
     * they are. An input that cannot wait may fail, fetch what it was asked for, and try again.
     */
    bool fetches_only;
} hic_read_request;

/*
 * After a failure the buffers hold nothing of use. Where the samples fill a large buffer
 * that is still untouched, the kernel is asked to back it with huge pages.
 */
HIC_API hic_status hic_reader_read(hic_reader *reader, const hic_read_request *request,
                                   hic_error *error);

typedef struct hic_reduce_request {
    size_t struct_size;
    hic_window window;      /* in pixels of the full size */
    uint32_t width, height; /* of the result, and at most the window's */
    /* Each gives a channel, in order. Default: all. */
    const uint32_t *bands;
    uint32_t band_count;
    /*
     * Unless this is set, a first band of 8 or 16 unsigned bits with a palette gives three
     * channels: the red, green and blue of its colours, from 0 to 65535.
     */
    bool ignores_palette;
    /*
     * Gets the rows in order, as `width` numbers for each channel, channel after channel.
     * `coverage` is the share of a pixel that is valid and opaque, from 0 to 1; where it is 0
     * the mean is NaN. Returning false cancels the read.
     */
    bool (*row)(void *user, uint32_t y, const double *means, const double *coverage);
    void *user;
} hic_reduce_request;

/*
 * Gives the means, by area, of a window at a smaller size, whatever the file's resampling.
 * They come from an AVERAGE or CUBIC level where one is large enough, and else from the full
 * size, a few tiles at a time. Nodata, masked samples, NaN and infinities are left out, and
 * a sample counts by its alpha, or by that of its palette entry. No mean is premultiplied by
 * alpha. Complex samples give their real part.
 */
HIC_API hic_status hic_reader_read_reduced(hic_reader *reader, const hic_reduce_request *request,
                                           hic_error *error);

/*
 * Fetches a window's coded bytes into the cache, for reads of its parts that will follow. Where
 * bands are stored apart it does nothing, since few of them may be read.
 */
HIC_API hic_status hic_reader_prefetch(hic_reader *reader, uint32_t level, hic_window window,
                                       hic_error *error);

#ifdef __cplusplus
}
#endif

#endif

#include "support/jpeg_data.h"

#include <stdio.h>

#include <jpeglib.h>

#include "support/unit.h"

static hic_jpeg_seams random_seams(uint64_t *seed) {
    const uint32_t period = random_below(seed, 4);
    return (hic_jpeg_seams){period ? 1 + random_below(seed, period) : 0, period};
}

static unsigned random_flags(uint64_t *seed) {
    unsigned flags = random_below(seed, 256);
    if (random_below(seed, 2) || !(flags & (HIC_JPEG_HALF_WIDTH | HIC_JPEG_HALF_HEIGHT)))
        flags &= ~(unsigned)HIC_JPEG_REPEATS;
    if (!hic_jpeg_interpolates(flags, HIC_JPEG_HALF_WIDTH))
        flags &= ~(unsigned)(HIC_JPEG_LEFT_RIM | HIC_JPEG_RIGHT_RIM);
    if (!hic_jpeg_interpolates(flags, HIC_JPEG_HALF_HEIGHT))
        flags &= ~(unsigned)(HIC_JPEG_TOP_RIM | HIC_JPEG_BOTTOM_RIM);
    return flags;
}

static void fill_component(hic_jpeg_component *component, uint64_t *seed) {
    const uint32_t largest = (1U << random_below(seed, 12)) - 1;
    const uint32_t step_end = random_below(seed, 8) ? 40 : HIC_JPEG_MAX_STEP;
    const uint32_t rarity = 1 + random_below(seed, 40);
    for (int k = 0; k < HIC_JPEG_AREA; k++)
        component->steps[k] = (uint16_t)(1 + random_below(seed, step_end));
    for (size_t i = 0; i < hic_jpeg_coefficient_count(component); i++)
        if (!random_below(seed, rarity))
            component->coefficients[i] = (int16_t)(random_below(seed, 2 * largest + 1) - largest);
    random_fill(seed, component->rim, component->rim_count);
}

hic_jpeg_tile *random_jpeg_tile(uint32_t width, uint32_t height, uint32_t component_count,
                                uint64_t *seed, hic_arena *arena) {
    hic_jpeg_tile *tile = hic_arena_take(arena, 1, sizeof *tile);
    require(tile);
    *tile = (hic_jpeg_tile){.width = width, .height = height, .component_count = component_count};
    tile->flags = component_count == 3 ? random_flags(seed) : 0;
    if (hic_jpeg_interpolates(tile->flags, HIC_JPEG_HALF_WIDTH))
        tile->column_seams = random_seams(seed);
    if (hic_jpeg_interpolates(tile->flags, HIC_JPEG_HALF_HEIGHT))
        tile->row_seams = random_seams(seed);
    require(hic_jpeg_make_components(tile, arena));
    for (uint32_t i = 0; i < component_count; i++) {
        hic_jpeg_component *own = &tile->components[i];
        fill_component(own, seed);
        if (i && random_below(seed, 2))
            memcpy(own->steps, own[-1].steps, sizeof own->steps);
        if (i && hic_jpeg_are_alike(own, own - 1) && random_below(seed, 2))
            memcpy(own->coefficients, own[-1].coefficients,
                   hic_jpeg_coefficient_count(own) / 4 * 7);
    }
    return tile;
}

static void apply_recipe(j_compress_ptr codec, const jpeg_recipe *recipe) {
    static const J_COLOR_SPACE spaces[] = {JCS_GRAYSCALE, JCS_UNKNOWN, JCS_RGB, JCS_CMYK};
    codec->input_components = (int)recipe->band_count;
    codec->in_color_space = spaces[recipe->band_count - 1];
    jpeg_set_defaults(codec);
    if (recipe->is_rgb && recipe->band_count == 3)
        jpeg_set_colorspace(codec, JCS_RGB);
    jpeg_set_quality(codec, recipe->quality, FALSE);
    codec->comp_info[0].h_samp_factor = recipe->luma_columns;
    codec->comp_info[0].v_samp_factor = recipe->luma_rows;
    codec->restart_interval = (unsigned)recipe->restart_interval;
    codec->arith_code = recipe->is_arithmetic;
    if (recipe->is_progressive)
        jpeg_simple_progression(codec);
}

/* What lies outside the picture repeats its edge. */
static void compress_part(jpeg_picture *picture, hic_window part, uint8_t *row) {
    const hic_planes *samples = &picture->decoded.pixels.samples;
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct codec = {.err = jpeg_std_error(&errors)};
    unsigned char *bytes = NULL;
    unsigned long nbytes = 0;
    jpeg_create_compress(&codec);
    jpeg_mem_dest(&codec, &bytes, &nbytes);
    codec.image_width = part.width;
    codec.image_height = part.height;
    apply_recipe(&codec, &picture->recipe);
    errors.trace_level = -1; /* it would remark on tables too coarse for baseline */
    jpeg_start_compress(&codec, TRUE);
    for (uint32_t y = part.y; y < part.y + part.height; y++) {
        for (uint32_t i = 0; i < part.width * samples->count; i++)
            row[i] = *sample_at(samples, i % samples->count,
                                HIC_MIN(part.x + i / samples->count, samples->width - 1),
                                HIC_MIN(y, samples->height - 1));
        jpeg_write_scanlines(&codec, &row, 1);
    }
    jpeg_finish_compress(&codec);
    jpeg_destroy_compress(&codec);
    hic_put_bytes(&picture->file, bytes, nbytes);
    free(bytes);
}

static void decompress_part(jpeg_picture *picture, size_t offset, hic_window part, uint8_t *row) {
    const hic_planes *samples = &picture->decoded.pixels.samples;
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct codec = {.err = jpeg_std_error(&errors)};
    jpeg_create_decompress(&codec);
    jpeg_mem_src(&codec, picture->file.data + offset, picture->file.nbytes - offset);
    jpeg_read_header(&codec, TRUE);
    jpeg_start_decompress(&codec);
    for (uint32_t y = part.y; y < HIC_MIN(part.y + part.height, samples->height); y++) {
        jpeg_read_scanlines(&codec, &row, 1);
        for (uint32_t i = 0; i < HIC_MIN(part.width, samples->width - part.x) * samples->count; i++)
            *sample_at(samples, i % samples->count, part.x + i / samples->count, y) = row[i];
    }
    jpeg_destroy_decompress(&codec);
}

jpeg_picture jpeg_picture_new(jpeg_recipe recipe, uint64_t *seed) {
    recipe.part_width = recipe.part_width ? recipe.part_width : recipe.width;
    recipe.part_height = recipe.part_height ? recipe.part_height : recipe.height;
    jpeg_picture made = {.recipe = recipe,
                         .decoded = raster_new(recipe.width, recipe.height, recipe.band_count,
                                               HIC_UINT8, recipe.scene, seed)};
    uint8_t *row = hic_arena_take(&made.decoded.arena, recipe.part_width, recipe.band_count);
    require(row);
    for (uint32_t y = 0; y < recipe.height; y += recipe.part_height)
        for (uint32_t x = 0; x < recipe.width; x += recipe.part_width) {
            const hic_window part = {x, y, recipe.part_width, recipe.part_height};
            const size_t offset = made.file.nbytes;
            compress_part(&made, part, row);
            decompress_part(&made, offset, part, row);
            hic_put_bytes(&made.part_ends, &(uint64_t){made.file.nbytes}, sizeof(uint64_t));
        }
    require(!made.file.failed && !made.part_ends.failed);
    return made;
}

void jpeg_picture_free(jpeg_picture *picture) {
    hic_bytes_free(&picture->file);
    hic_bytes_free(&picture->part_ends);
    raster_free(&picture->decoded);
}

static bool read_picture(void *user, uint64_t offset, void *data, size_t nbytes) {
    const jpeg_picture *picture = user;
    require(offset + nbytes <= picture->file.nbytes);
    memcpy(data, picture->file.data + offset, nbytes);
    return true;
}

static bool locate_part(void *user, uint32_t band, uint32_t column, uint32_t row, uint64_t *offset,
                        uint64_t *nbytes) {
    const jpeg_picture *picture = user;
    const uint64_t *ends = (const uint64_t *)picture->part_ends.data;
    const size_t index =
        row * hic_divide_up(picture->recipe.width, picture->recipe.part_width) + column;
    require(band == 0 && index < picture->part_ends.nbytes / sizeof *ends);
    *offset = index ? ends[index - 1] : 0;
    *nbytes = ends[index] - *offset;
    return true;
}

hic_jpeg_source source_of(jpeg_picture *picture) {
    const bool has_parts = picture->part_ends.nbytes > sizeof(uint64_t);
    return (hic_jpeg_source){.struct_size = sizeof(hic_jpeg_source),
                             .name = "scan.jpg",
                             .read = read_picture,
                             .user = picture,
                             .file_nbytes = picture->file.nbytes,
                             .width = picture->recipe.width,
                             .height = picture->recipe.height,
                             .locate = has_parts ? locate_part : NULL,
                             .part_width = picture->recipe.part_width,
                             .part_height = picture->recipe.part_height};
}

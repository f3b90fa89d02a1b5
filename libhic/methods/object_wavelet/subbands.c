#include "methods/object_wavelet/subbands.h"

#include "methods/object_wavelet/kernels.h"

bool hic_channel_new(hic_channel *channel, uint32_t width, uint32_t height, unsigned level,
                     hic_arena *arena) {
    *channel = (hic_channel){0};
    for (; level < HIC_WAVELET_LEVELS; level++) {
        if (!hic_grid_new(&channel->means[level], width >> level, height >> level, arena))
            return false;
        for (hic_direction direction = 0; direction < HIC_DIRECTIONS; direction++) {
            hic_subband *subband = &channel->subbands[level][direction];
            hic_grid *details = &subband->details;
            if (!hic_grid_new(details, width >> (level + 1), height >> (level + 1), arena) ||
                !hic_flags_new(&subband->groups, hic_level_side(details->width, HIC_GROUP_SHIFT),
                               hic_level_side(details->height, HIC_GROUP_SHIFT), arena))
                return false;
        }
    }
    return hic_grid_new(&channel->means[level], width >> level, height >> level, arena);
}

typedef void lifting_step(int32_t *high, const int32_t *before, const int32_t *after, size_t count);

/* At either end a mean stands in for its missing neighbour. */
static void lift_across(lifting_step *step, int32_t *high, const int32_t *low, size_t count) {
    step(high, low, low + (count > 1), 1);
    if (count > 1) {
        step(high + 1, low, low + 2, count - 2);
        step(high + count - 1, low + count - 2, low + count - 1, 1);
    }
}

/* In `grid` even rows are means and odd rows differences; `y` is even. */
static void lift_down(lifting_step *step, const hic_grid *grid, uint32_t y) {
    step(hic_grid_row(grid, y + 1), hic_grid_row(grid, y ? y - 2 : y),
         hic_grid_row(grid, y + 2 < grid->height ? y + 2 : y), grid->width);
}

/* Where the two halves of row `y` of means[level] are kept. */
static void halves_of(const hic_channel *channel, unsigned level, uint32_t y, int32_t **low,
                      int32_t **high) {
    const hic_subband *subbands = channel->subbands[level];
    *low = hic_grid_row(y % 2 ? &subbands[HIC_DOWN].details : &channel->means[level + 1], y / 2);
    *high = hic_grid_row(&subbands[y % 2 ? HIC_DIAGONAL : HIC_ACROSS].details, y / 2);
}

void hic_channel_split(const hic_channel *channel, hic_cpu cpu) {
    const hic_wavelet_kernels *kernels = hic_wavelet_kernels_for(cpu);
    for (unsigned level = 0; level < HIC_WAVELET_LEVELS; level++) {
        const hic_grid *fine = &channel->means[level];
        for (uint32_t y = 0; y < fine->height; y += 2)
            kernels->split_rows(hic_grid_row(fine, y), hic_grid_row(fine, y + 1), fine->width);
        for (uint32_t y = 0; y < fine->height; y++) {
            if (y % 2 == 0)
                lift_down(kernels->predict, fine, y);
            int32_t *low = NULL, *high = NULL;
            halves_of(channel, level, y, &low, &high);
            kernels->split_pairs(hic_grid_row(fine, y), low, high, fine->width / 2);
            lift_across(kernels->predict, high, low, fine->width / 2);
        }
    }
}

void hic_channel_merge(const hic_channel *channel, unsigned last_level, hic_cpu cpu) {
    const hic_wavelet_kernels *kernels = hic_wavelet_kernels_for(cpu);
    for (unsigned level = HIC_WAVELET_LEVELS; level-- > last_level;) {
        const hic_grid *fine = &channel->means[level];
        for (uint32_t y = 0; y < fine->height; y++) {
            int32_t *low = NULL, *high = NULL;
            halves_of(channel, level, y, &low, &high);
            lift_across(kernels->restore, high, low, fine->width / 2);
            kernels->merge_pairs(low, high, hic_grid_row(fine, y), fine->width / 2);
        }
        /* A row of means is needed until the differences below it are restored. */
        lift_down(kernels->restore, fine, 0);
        for (uint32_t y = 0; y < fine->height; y += 2) {
            if (y + 2 < fine->height)
                lift_down(kernels->restore, fine, y + 2);
            kernels->merge_rows(hic_grid_row(fine, y), hic_grid_row(fine, y + 1), fine->width);
        }
    }
}

static int32_t about_a_third(int32_t value) { return (value >> 2) + (value >> 4); }

void hic_split_colours(const hic_channel channels[HIC_COLOUR_BANDS]) {
    int32_t *restrict red = channels[0].means[0].values;
    int32_t *restrict green = channels[1].means[0].values;
    int32_t *restrict blue = channels[2].means[0].values;
    const size_t count = (size_t)channels[0].means[0].width * channels[0].means[0].height;
    for (size_t i = 0; i < count; i++) {
        const int32_t to_orange = red[i] - blue[i];
        const int32_t purple = blue[i] + (to_orange >> 1);
        const int32_t to_green = green[i] - purple;
        red[i] = purple + about_a_third(to_green);
        green[i] = to_orange;
        blue[i] = to_green;
    }
}

void hic_merge_colours(const hic_channel channels[HIC_COLOUR_BANDS], unsigned level) {
    int32_t *restrict red = channels[0].means[level].values;
    int32_t *restrict green = channels[1].means[level].values;
    int32_t *restrict blue = channels[2].means[level].values;
    const size_t count = (size_t)channels[0].means[level].width * channels[0].means[level].height;
    for (size_t i = 0; i < count; i++) {
        const int32_t to_orange = green[i];
        const int32_t purple = hic_wrap_subtract(red[i], about_a_third(blue[i]));
        green[i] = hic_wrap_add(purple, blue[i]);
        blue[i] = hic_wrap_subtract(purple, to_orange >> 1);
        red[i] = hic_wrap_add(blue[i], to_orange);
    }
}

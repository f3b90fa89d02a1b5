#include "write/plan.h"

#include <string.h>

#include "base/platform/threads.h"
#include "format/limits.h"
#include "methods/decoder_registry.h"
#include "methods/encoder_registry.h"
#include "options/options.h"
#include "tile/band_directory.h"

enum { USUAL_TILE_NBYTES = 32 << 20 };
/* Profiles carry INTERLEAVE=BAND by accident, and a picture's bands are much smaller together. */
enum { MAX_PICTURE_BANDS = 4 };

static bool is_given(const hic_options *options, hic_option_id id) {
    return hic_option_of(options, id).is_given;
}

static double number_of(const hic_options *options, hic_option_id id) {
    return hic_option_of(options, id).number;
}

static bool is_chosen(const hic_options *options, hic_option_id id, const char *choice) {
    return strcmp(hic_choice_of(options, id), choice) == 0;
}

static const char *name_of(hic_option_id id) { return hic_option_at(id)->name; }

static hic_status check_applies(const hic_options *options, hic_error *error) {
    for (hic_option_id id = 0; id < HIC_OPT_COUNT; id++)
        if (is_given(options, id) && !hic_options_applies(options, name_of(id))) {
            char methods[160];
            hic_list_words(methods, sizeof methods, hic_option_at(id)->methods);
            return hic_fail(
                error, HIC_ERROR_OPTION, "%s does not apply to METHOD=%s: it needs METHOD=%s%s",
                name_of(id), hic_choice_of(options, HIC_OPT_METHOD), methods,
                id == HIC_OPT_QUALITY ? ", and OBJECT_MASK=NONE to hold for the whole image" : "");
        }
    return HIC_OK;
}

static hic_status check_apart(const hic_options *options, hic_option_id a, hic_option_id b,
                              hic_error *error) {
    if (is_given(options, a) && is_given(options, b))
        return hic_fail(error, HIC_ERROR_OPTION, "%s and %s cannot both be given: choose one",
                        name_of(a), name_of(b));
    return HIC_OK;
}

static hic_status check_needs(const hic_options *options, hic_option_id id, hic_option_id needed,
                              hic_error *error) {
    if (is_given(options, id) && !is_given(options, needed))
        return hic_fail(error, HIC_ERROR_OPTION, "%s has no effect without %s", name_of(id),
                        name_of(needed));
    return HIC_OK;
}

static hic_status plan_object(const hic_options *options, hic_plan *plan, hic_error *error) {
    const bool by_quality = hic_is_always_lossy(plan->encoder);
    const hic_option_id background =
        by_quality ? HIC_OPT_BACKGROUND_QUALITY : HIC_OPT_BACKGROUND_MAX_Z_ERROR;
    const hic_option_id foreground = by_quality ? HIC_OPT_QUALITY : HIC_OPT_MAX_Z_ERROR;
    if (!by_quality) {
        HIC_TRY(check_needs(options, HIC_OPT_OBJECT_MASK, background, error));
        HIC_TRY(check_needs(options, HIC_OPT_OBJECT_MASK_OUTPUT, background, error));
        if (!is_given(options, background))
            return HIC_OK;
    }
    const char *mask = hic_choice_of(options, HIC_OPT_OBJECT_MASK);
    plan->object = strcmp(mask, "NONE") == 0   ? HIC_OBJECT_ALL
                   : strcmp(mask, "AUTO") == 0 ? HIC_OBJECT_FOUND
                                               : HIC_OBJECT_GIVEN;
    if (!is_given(options, background))
        return HIC_OK;
    if (plan->object == HIC_OBJECT_ALL)
        return hic_fail(error, HIC_ERROR_OPTION, "%s has no effect with OBJECT_MASK=NONE",
                        name_of(background));
    const double excess = number_of(options, background) - number_of(options, foreground);
    if (by_quality ? excess > 0 : excess < 0)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "%s=%g would keep the background better than the object, at %s=%g",
                        name_of(background), number_of(options, background), name_of(foreground),
                        number_of(options, foreground));
    return HIC_OK;
}

/* A band that is stored apart is averaged alone on reading, which alpha or a nodata pixel forbids.
 */
static hic_status suit_pyramid_to_bands(const hic_image *image, hic_pyramid *pyramid,
                                        hic_error *error) {
    hic_pixel_layout layout;
    const hic_status status = hic_pixel_layout_init(&layout, image, pyramid, 0, error);
    if (status == HIC_OK && !hic_can_store_bands_apart(&layout))
        *pyramid = hic_pyramid_of(image->width, image->height, pyramid->tile_size,
                                  pyramid->resampling, true);
    hic_pixel_layout_free(&layout);
    return status;
}

static hic_status plan_tiles(const hic_options *options, const hic_image *image, hic_plan *plan,
                             hic_error *error) {
    if ((uint64_t)image->width * image->height > HIC_DEFAULT_PIXEL_COUNT)
        return hic_fail(error, HIC_ERROR_LIMIT, "%u x %u pixels are more than the limit of 2^48",
                        image->width, image->height);
    const uint64_t pixel_nbytes =
        image->band_count * hic_sample_nbytes(image->type) + image->mask_count;
    uint32_t side = (uint32_t)number_of(options, HIC_OPT_BLOCKSIZE);
    if (side % HIC_MIN_TILE_SIZE)
        return hic_fail(error, HIC_ERROR_OPTION, "BLOCKSIZE must be a multiple of %d, not %u",
                        HIC_MIN_TILE_SIZE, side);
    while (!is_given(options, HIC_OPT_BLOCKSIZE) && side > HIC_MIN_TILE_SIZE &&
           pixel_nbytes * side * side > USUAL_TILE_NBYTES)
        side /= 2;
    if (pixel_nbytes * HIC_MIN(side, image->width) * HIC_MIN(side, image->height) >
        HIC_DEFAULT_TILE_NBYTES)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "BLOCKSIZE=%u makes a tile of %u bands larger than 512 MiB", side,
                        image->band_count);
    const hic_resampling resampling =
        (hic_resampling)hic_option_of(options, HIC_OPT_OVERVIEW_RESAMPLING).choice;
    const bool asks_for_levels_apart = is_chosen(options, HIC_OPT_OVERVIEW_STORAGE, "SEPARATE");
    if (asks_for_levels_apart && resampling == HIC_NEAREST)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "OVERVIEW_STORAGE=SEPARATE does not apply to NEAREST overviews, which are "
                        "part of the full size: it needs OVERVIEW_RESAMPLING=AVERAGE or MODE");
    /*
     * A cubic filter reaches into other tiles, and the mode of lossy samples may be far from the
     * true one. A raster of one tile has no overviews, so it may as well suit every reader.
     */
    const bool stores_levels_apart =
        asks_for_levels_apart || resampling == HIC_CUBIC ||
        (resampling == HIC_MODE && plan->is_lossy) ||
        (resampling != HIC_NEAREST &&
         (plan->coding.is_for_release_1_0 || HIC_MAX(image->width, image->height) <= side));
    plan->pyramid =
        hic_pyramid_of(image->width, image->height, side, resampling, stores_levels_apart);
    return plan->stores_bands_apart ? suit_pyramid_to_bands(image, &plan->pyramid, error) : HIC_OK;
}

/* The option that asks for loss, or HIC_OPT_COUNT. */
static hic_option_id lossy_option(const hic_options *options, const hic_plan *plan) {
    static const hic_option_id ids[] = {HIC_OPT_MAX_Z_ERROR, HIC_OPT_RATE,
                                        HIC_OPT_BACKGROUND_MAX_Z_ERROR};
    for (size_t i = 0; i < HIC_COUNT(ids); i++)
        if (number_of(options, ids[i]) > 0)
            return ids[i];
    return hic_is_always_lossy(plan->encoder) ? HIC_OPT_METHOD : HIC_OPT_COUNT;
}

static uint32_t count_alpha_bands(const hic_image *image) {
    uint32_t count = 0;
    for (uint32_t band = 0; band < image->band_count; band++)
        count += hic_image_role(image, band) == HIC_ROLE_ALPHA;
    return count;
}

/* Some methods are only ever picked by AUTO. */
static bool is_offered(const hic_method *method) {
    const char *const *choice = hic_option_at(HIC_OPT_METHOD)->choices;
    while (*choice && strcmp(*choice, method->name) != 0)
        choice++;
    return *choice != NULL;
}

static hic_status check_method(const hic_encoder *encoder, const hic_image *image,
                               uint32_t band_count, hic_error *error) {
    const hic_method *method = encoder ? encoder->method : NULL;
    if (!method || method->takes(image->type, band_count))
        return HIC_OK;
    const char *able[HIC_METHOD_ID_END + 1] = {"AUTO"};
    size_t able_count = 1;
    for (unsigned id = 0; id < HIC_METHOD_ID_END; id++) {
        const hic_method *other = hic_method_with_id(id);
        if (other && is_offered(other) && id != HIC_METHOD_JPEG &&
            other->takes(image->type, image->band_count))
            able[able_count++] = other->name;
    }
    char names[160];
    hic_list_words(names, sizeof names, able);
    return hic_fail(error, HIC_ERROR_OPTION,
                    "METHOD=%s cannot code %u band%s of %s: it takes %s. Use %s", method->name,
                    band_count, band_count == 1 ? "" : "s", hic_sample_type_name(image->type),
                    method->takes_text, names);
}

static hic_status check_loss(const hic_options *options, hic_option_id cause,
                             const hic_image *image, const hic_plan *plan, hic_error *error) {
    const char *prefix = cause == HIC_OPT_METHOD ? "METHOD=" : "";
    const char *name = cause == HIC_OPT_METHOD ? hic_choice_of(options, cause) : name_of(cause);
    const uint32_t band_count = image->band_count - count_alpha_bands(image);
    if (hic_has_palette(image))
        return hic_fail(error, HIC_ERROR_OPTION,
                        "%s%s is lossy, and a palette image is never coded with loss: leave it "
                        "out, or expand the image to RGB first",
                        prefix, name);
    if (!band_count)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "%s%s is lossy, and alpha is never coded with loss", prefix, name);
    const hic_method *bounded = hic_bounded_encoder()->method;
    if (cause != HIC_OPT_METHOD && !bounded->takes(image->type, band_count))
        return hic_fail(error, HIC_ERROR_OPTION, "%s does not apply to %s samples: it needs %s",
                        name, hic_sample_type_name(image->type), bounded->takes_text);
    return check_method(plan->encoder, image, band_count, error);
}

static unsigned variant_of(const hic_options *options, const hic_encoder *encoder) {
    if (!encoder || !encoder->variant_option)
        return 0;
    return (unsigned)hic_option_of(options, hic_option_named(encoder->variant_option)).choice;
}

static void plan_coding(const hic_options *options, hic_plan *plan) {
    const hic_option_value threads = hic_option_of(options, HIC_OPT_NUM_THREADS);
    plan->thread_count =
        threads.choice == HIC_NO_CHOICE ? (unsigned)threads.number : hic_cpu_count();
    plan->verifies = number_of(options, HIC_OPT_VERIFY) > 0;
    plan->adds_blends = is_chosen(options, HIC_OPT_OVERVIEW_PALETTE, "EXTEND");
    plan->promises_bound =
        is_given(options, HIC_OPT_MAX_Z_ERROR) || is_given(options, HIC_OPT_BACKGROUND_MAX_Z_ERROR);
    plan->rate = number_of(options, HIC_OPT_RATE);
    plan->rate_is_per_tile = is_chosen(options, HIC_OPT_RATE_SCOPE, "TILE");
    plan->coding = (hic_coding){
        .variant = variant_of(options, plan->encoder),
        .has_max_effort = is_chosen(options, HIC_OPT_EFFORT, "MAX"),
        .is_for_release_1_0 = is_chosen(options, HIC_OPT_COMPATIBILITY, "1.0"),
        .error_bound = number_of(options, HIC_OPT_MAX_Z_ERROR),
        .background_bound = number_of(options, HIC_OPT_BACKGROUND_MAX_Z_ERROR),
        .quality = (unsigned)number_of(options, HIC_OPT_QUALITY),
        .background_quality = (unsigned)number_of(options, HIC_OPT_BACKGROUND_QUALITY),
    };
}

static hic_status check_compatibility(const hic_plan *plan, hic_error *error) {
    if (!plan->coding.is_for_release_1_0)
        return HIC_OK;
    if (plan->stores_bands_apart)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "INTERLEAVE=BAND needs a newer reader than COMPATIBILITY=1.0 allows");
    if (plan->coding.has_max_effort)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "EFFORT=MAX needs a newer reader than COMPATIBILITY=1.0 allows");
    if (plan->encoder && plan->encoder->method->id > HIC_LAST_METHOD_OF_1_0)
        return hic_fail(error, HIC_ERROR_OPTION,
                        "METHOD=%s needs a newer reader than COMPATIBILITY=1.0 allows",
                        plan->encoder->method->name);
    return HIC_OK;
}

bool hic_has_classes(const hic_image *image, uint32_t band) {
    return hic_image_find_item(image, band, HIC_DOMAIN, HIC_KEY_CATEGORIES) ||
           hic_image_find_item(image, band, HIC_DOMAIN, HIC_KEY_ATTRIBUTE_TABLE);
}

/* Why the colours of a band with a palette cannot be averaged, or NULL. */
static const char *obstacle_to_blends(const hic_image *image, uint32_t band) {
    if (hic_has_classes(image, band))
        return "has category names or an attribute table, and a mean of classes is no class";
    if (!hic_can_blend(image, band) ||
        hic_image_find_item(image, band, HIC_DOMAIN, "gdal_palette_model"))
        return "has no RGB palette of at most 4096 entries over unsigned bytes or 16-bit samples";
    return NULL;
}

static hic_status check_resampling(const hic_image *image, const hic_plan *plan, hic_error *error) {
    const hic_resampling resampling = plan->pyramid.resampling;
    if (resampling == HIC_CUBIC && hic_has_palette(image))
        return hic_fail(error, HIC_ERROR_OPTION,
                        "OVERVIEW_RESAMPLING=CUBIC would mix the indices of a palette image: use "
                        "NEAREST or MODE, or AVERAGE for blends");
    for (uint32_t band = 0; resampling == HIC_AVERAGE && band < image->band_count; band++) {
        const char *obstacle =
            hic_image_palette(image, band, NULL, 0) ? obstacle_to_blends(image, band) : NULL;
        if (obstacle)
            return hic_fail(error, HIC_ERROR_OPTION,
                            "OVERVIEW_RESAMPLING=AVERAGE cannot blend a palette image that %s: use "
                            "NEAREST or MODE",
                            obstacle);
    }
    return HIC_OK;
}

static void plan_jpeg(const hic_options *options, hic_plan *plan) {
    if (plan->encoder && plan->encoder->method->id == HIC_METHOD_JPEG) {
        plan->jpeg_use = HIC_JPEG_REQUIRED;
        plan->encoder = NULL;
    } else if (!plan->encoder && !plan->is_lossy && !plan->needs_draft) {
        plan->jpeg_use =
            plan->coding.is_for_release_1_0 ? HIC_JPEG_TOO_NEW : HIC_JPEG_WHERE_SMALLER;
    }
    plan->has_jpeg_overviews = !plan->encoder && plan->pyramid.resampling != HIC_MODE &&
                               is_chosen(options, HIC_OPT_OVERVIEW_STORAGE, "SEPARATE");
}

hic_status hic_make_plan(const hic_options *options, const hic_image *image, hic_plan *plan,
                         hic_error *error) {
    *plan = (hic_plan){.encoder = hic_encoder_named(hic_choice_of(options, HIC_OPT_METHOD))};
    HIC_TRY(check_applies(options, error));
    HIC_TRY(check_apart(options, HIC_OPT_RATE, HIC_OPT_MAX_Z_ERROR, error));
    HIC_TRY(check_apart(options, HIC_OPT_RATE, HIC_OPT_BACKGROUND_MAX_Z_ERROR, error));
    HIC_TRY(check_needs(options, HIC_OPT_RATE_SCOPE, HIC_OPT_RATE, error));
    HIC_TRY(plan_object(options, plan, error));
    plan_coding(options, plan);
    plan->stores_bands_apart =
        is_chosen(options, HIC_OPT_INTERLEAVE, "BAND") && image->band_count > MAX_PICTURE_BANDS;
    HIC_TRY(check_compatibility(plan, error));
    const hic_option_id cause = lossy_option(options, plan);
    plan->is_lossy = cause != HIC_OPT_COUNT;
    HIC_TRY(plan_tiles(options, image, plan, error));
    HIC_TRY(check_resampling(image, plan, error));
    plan->needs_draft = plan->object != HIC_OBJECT_UNUSED ||
                        (plan->rate > 0 && !plan->rate_is_per_tile) ||
                        (plan->is_lossy && hic_stores_levels_apart(&plan->pyramid));
    HIC_TRY(cause == HIC_OPT_COUNT ? check_method(plan->encoder, image, image->band_count, error)
                                   : check_loss(options, cause, image, plan, error));
    plan_jpeg(options, plan);
    return HIC_OK;
}

hic_status hic_options_check(const hic_options *options, const hic_image *image, hic_error *error) {
    hic_plan plan;
    return hic_make_plan(options, image, &plan, error);
}

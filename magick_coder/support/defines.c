#include "support/defines.h"

#include "host_common/option_spelling.h"

#include <math.h>
#include <string.h>

static const char *const own_names[] = {DEFINE_LEVEL,          DEFINE_SIZE,
                                        DEFINE_BANDS,          DEFINE_RANGE,
                                        DEFINE_GEOREFERENCING, DEFINE_REPLACE_ORIGINAL};
static const char prefix[] = "hic:";

static bool same_name(const char *one, const char *other) {
    return host_spells_option(one, strlen(one), other);
}

static bool is_own_name(const char *name) {
    for (size_t i = 0; i < sizeof own_names / sizeof *own_names; i++)
        if (same_name(name, own_names[i]))
            return true;
    return false;
}

static bool is_option_name(const char *name) {
    for (size_t i = 0; hic_option_at(i); i++)
        if (same_name(name, hic_option_at(i)->name))
            return true;
    return false;
}

/* Steps to the next define of ours, after ResetImageOptionIterator. */
static bool next_define(const ImageInfo *info, const char **name, const char **value) {
    for (const char *key; (key = GetNextImageOption(info));) {
        if (LocaleNCompare(key, prefix, strlen(prefix)) == 0) {
            *name = key + strlen(prefix);
            *value = GetImageOption(info, key);
            *value = *value ? *value : "";
            return true;
        }
    }
    return false;
}

static bool refuse_name(coder_context *context, const char *name) {
    char known[MaxTextExtent] = "";
    for (size_t i = 0; hic_option_at(i); i++) {
        ConcatenateMagickString(known, hic_option_at(i)->name, sizeof known);
        ConcatenateMagickString(known, ", ", sizeof known);
    }
    for (size_t i = 0; i < sizeof own_names / sizeof *own_names; i++) {
        ConcatenateMagickString(known, i ? ", " : "", sizeof known);
        ConcatenateMagickString(known, own_names[i], sizeof known);
    }
    for (char *letter = known; *letter; letter++)
        *letter = host_option_letter(*letter);
    return coder_fail(context, OptionError, "unknown option %s%s; the options are %s", prefix, name,
                      known);
}

bool defines_check_names(coder_context *context) {
    ResetImageOptionIterator(context->info);
    for (const char *name, *value; next_define(context->info, &name, &value);)
        if (!is_own_name(name) && !is_option_name(name))
            return refuse_name(context, name);
    return true;
}

const char *defines_find(const coder_context *context, const char *name) {
    ResetImageOptionIterator(context->info);
    for (const char *found, *value; next_define(context->info, &found, &value);)
        if (same_name(found, name))
            return value;
    return NULL;
}

size_t parse_numbers(const char *text, double *numbers, size_t capacity) {
    for (size_t count = 0; count < capacity; count++) {
        char *end;
        numbers[count] = InterpretLocaleValue(text, &end);
        if (end == text || !isfinite(numbers[count]) || (*end != ',' && *end != '\0'))
            return 0;
        if (*end == '\0')
            return count + 1;
        text = end + 1;
    }
    return 0;
}

/* Sets an option from one of ImageMagick's own settings; a define comes first. */
static bool set_default(coder_context *context, hic_options *options, const char *name,
                        size_t number) {
    if (defines_find(context, name) || !hic_options_applies(options, name))
        return true;
    char value[24];
    (void)snprintf(value, sizeof value, "%zu", number);
    return coder_check(context, hic_options_set(options, name, value, &context->error));
}

static bool fill_options(coder_context *context, hic_options *options) {
    ResetImageOptionIterator(context->info);
    for (const char *name, *value; next_define(context->info, &name, &value);)
        if (!is_own_name(name) &&
            !coder_check(context, hic_options_set(options, name, value, &context->error)))
            return false;
    /* This is what the user typed; the image's own quality is only what a JPEG source had. */
    const size_t quality = context->info->quality;
    return (quality == 0 || set_default(context, options, "QUALITY", quality)) &&
           set_default(context, options, "NUM_THREADS", coder_thread_count());
}

hic_options *defines_to_options(coder_context *context) {
    hic_options *options = NULL;
    if (defines_check_names(context) &&
        coder_check(context, hic_options_new(&options, &context->error)) &&
        fill_options(context, options))
        return options;
    hic_options_free(options);
    return NULL;
}

#include "options/options.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/platform/text.h"

#define BLANKS " \t\r\n"

/* By hand, because toupper follows the locale. */
static int folded(char letter) {
    return letter == '-' ? '_' : letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter;
}

static bool is_blank(const char *text) { return text[strspn(text, BLANKS)] == '\0'; }

static bool spells(const char *text, const char *word) {
    for (text += strspn(text, BLANKS); *word; text++, word++)
        if (folded(*text) != *word)
            return false;
    return is_blank(text);
}

static int index_among(const char *text, const char *const *words) {
    for (int i = 0; words && words[i]; i++)
        if (spells(text, words[i]))
            return i;
    return HIC_NO_CHOICE;
}

hic_option_id hic_option_named(const char *name) {
    hic_option_id id = 0;
    while (id < HIC_OPT_COUNT && !(name && spells(name, hic_option_at(id)->name)))
        id++;
    return id;
}

void hic_list_words(char *text, size_t capacity, const char *const *words) {
    text[0] = '\0';
    for (size_t i = 0; words[i]; i++) {
        const size_t used = strlen(text);
        const char *joint = i == 0 ? "" : words[i + 1] ? ", " : " or ";
        (void)snprintf(text + used, capacity - used, "%s%s", joint, words[i]);
    }
}

/* Decimal only. NaN where it is no number. */
static double parse_number(const char *text) {
    if (text[strspn(text, BLANKS "0123456789+-.eE")] != '\0')
        return NAN;
    const char *end;
    const double number = hic_parse_decimal(text, &end);
    return end != text && is_blank(end) ? number : NAN;
}

static hic_status refuse(const hic_option_info *info, const char *text, hic_error *error) {
    char choices[160] = "";
    if (info->choices)
        hic_list_words(choices, sizeof choices, info->choices);
    if (info->kind == HIC_OPTION_INTEGER || info->kind == HIC_OPTION_REAL)
        return hic_fail(
            error, HIC_ERROR_OPTION, "%s must be %s%sa %snumber from %g to %g, not '%s'",
            info->name, choices, info->choices ? " or " : "",
            info->kind == HIC_OPTION_INTEGER ? "whole " : "", info->minimum, info->maximum, text);
    return hic_fail(error, HIC_ERROR_OPTION, "%s must be %s, not '%s'", info->name,
                    info->kind == HIC_OPTION_BOOLEAN ? "YES or NO"
                    : info->kind == HIC_OPTION_FILE  ? "a file name"
                                                     : choices,
                    text);
}

static hic_status parse(const hic_option_info *info, const char *text, hic_option_value *value,
                        hic_error *error) {
    static const char *const no_and_yes[] = {"NO", "YES", "FALSE", "TRUE", "OFF",
                                             "ON", "0",   "1",     NULL};
    *value = (hic_option_value){.choice = index_among(text, info->choices)};
    if (value->choice != HIC_NO_CHOICE)
        return HIC_OK;
    switch (info->kind) {
    case HIC_OPTION_BOOLEAN:
        value->number = index_among(text, no_and_yes) % 2;
        return value->number >= 0 ? HIC_OK : refuse(info, text, error);
    case HIC_OPTION_INTEGER:
    case HIC_OPTION_REAL:
        value->number = parse_number(text);
        return value->number >= info->minimum && value->number <= info->maximum &&
                       (info->kind == HIC_OPTION_REAL || value->number == floor(value->number))
                   ? HIC_OK
                   : refuse(info, text, error);
    case HIC_OPTION_FILE:
        if (is_blank(text))
            return refuse(info, text, error);
        value->file = strdup(text);
        return value->file ? HIC_OK : hic_no_memory(error);
    default:
        return refuse(info, text, error);
    }
}

hic_status hic_options_new(hic_options **options, hic_error *error) {
    *options = calloc(1, sizeof **options);
    return *options ? HIC_OK : hic_no_memory(error);
}

void hic_options_free(hic_options *options) {
    for (int id = 0; options && id < HIC_OPT_COUNT; id++)
        free(options->values[id].file);
    free(options);
}

hic_status hic_options_set(hic_options *options, const char *name, const char *value,
                           hic_error *error) {
    const hic_option_id id = hic_option_named(name);
    if (id == HIC_OPT_COUNT) {
        const char *names[HIC_OPT_COUNT + 1] = {0};
        char known[400];
        for (size_t i = 0; i < HIC_OPT_COUNT; i++)
            names[i] = hic_option_at(i)->name;
        hic_list_words(known, sizeof known, names);
        return hic_fail(error, HIC_ERROR_OPTION, "unknown option '%s': HIC takes %s",
                        name ? name : "", known);
    }
    hic_option_value parsed;
    HIC_TRY(parse(hic_option_at(id), value ? value : "", &parsed, error));
    free(options->values[id].file);
    options->values[id] = parsed;
    options->values[id].is_given = true;
    return HIC_OK;
}

hic_option_value hic_option_of(const hic_options *options, hic_option_id id) {
    if (options && options->values[id].is_given)
        return options->values[id];
    const hic_option_info *info = hic_option_at(id);
    hic_option_value value = {.choice = HIC_NO_CHOICE};
    if (info->default_value) {
        value.choice = index_among(info->default_value, info->choices);
        value.number = (double)strtol(info->default_value, NULL, 10);
    }
    return value;
}

const char *hic_choice_of(const hic_options *options, hic_option_id id) {
    const int choice = hic_option_of(options, id).choice;
    return choice == HIC_NO_CHOICE ? "" : hic_option_at(id)->choices[choice];
}

const char *hic_options_file(const hic_options *options, const char *name) {
    const hic_option_id id = hic_option_named(name);
    return id < HIC_OPT_COUNT ? hic_option_of(options, id).file : NULL;
}

const char *hic_options_choice(const hic_options *options, const char *name) {
    const hic_option_id id = hic_option_named(name);
    const char *choice = id < HIC_OPT_COUNT ? hic_choice_of(options, id) : "";
    return choice[0] ? choice : NULL;
}

bool hic_options_number(const hic_options *options, const char *name, double *number) {
    const hic_option_id id = hic_option_named(name);
    if (id == HIC_OPT_COUNT)
        return false;
    const hic_option_value value = hic_option_of(options, id);
    const bool has_value = value.is_given || hic_option_at(id)->default_value;
    if (!has_value || value.choice != HIC_NO_CHOICE || value.file)
        return false;
    *number = value.number;
    return true;
}

bool hic_options_applies(const hic_options *options, const char *name) {
    const hic_option_info *info = hic_option_at(hic_option_named(name));
    const char *method = hic_choice_of(options, HIC_OPT_METHOD);
    return info && (!info->methods || index_among(method, info->methods) != HIC_NO_CHOICE);
}

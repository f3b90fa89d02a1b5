/* Flags follow libhic's rules, which getopt cannot: any case, and '_' for '-'. */
#include "commands/command.h"

#include "host_common/option_spelling.h"
#include "libhic/base/platform/console.h"
#include "libhic/base/platform/files.h"
#include "support/errors.h"
#include "support/progress.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

/* A word such as --name or --name=value, and those after it. */
typedef struct flag_word {
    const char *name, *value; /* the value is NULL without '=' */
    int name_length;
    char **rest;
} flag_word;

static bool is_named(const flag_word *word, const char *name) {
    return host_spells_option(word->name, (size_t)word->name_length, name);
}

static hic_status take_value(flag_word *word, hic_error *error) {
    if (!word->value && *word->rest && strncmp(*word->rest, "--", 2) != 0)
        word->value = *word->rest++;
    return word->value ? HIC_OK : usage_error(error, "--%s needs a value", word->name);
}

static hic_status take_switch(flag_word *word, hic_error *error) {
    if (word->value)
        return usage_error(error, "--%.*s takes no value", word->name_length, word->name);
    word->value = "";
    return HIC_OK;
}

/* libhic ignores blanks around a value, but a word that has any is an operand. */
static bool is_value_of(const char *text, const hic_option_info *option, hic_options *options) {
    return text && !strpbrk(text, " \t\r\n") &&
           hic_options_set(options, option->name, text, NULL) == HIC_OK;
}

static hic_status take_option(flag_word *word, const hic_option_info *option, arguments *given,
                              hic_error *error) {
    if (option->kind == HIC_OPTION_BOOLEAN && !word->value &&
        !is_value_of(*word->rest, option, given->options))
        word->value = "YES";
    TRY(take_value(word, error));
    given->settings[given->setting_count++] = (setting){-1, option, word->value};
    return hic_options_set(given->options, option->name, word->value, error);
}

static hic_status take_flag(const command *wanted, flag_word *word, arguments *given,
                            hic_error *error) {
    for (size_t i = 0; wanted->flags[i].name; i++)
        if (is_named(word, wanted->flags[i].name)) {
            TRY((wanted->flags[i].value_name ? take_value : take_switch)(word, error));
            given->values[i] = word->value;
            given->settings[given->setting_count++] = (setting){(int)i, NULL, word->value};
            return HIC_OK;
        }
    const hic_option_info *option;
    for (size_t i = 0; wanted->takes_option && (option = hic_option_at(i)); i++)
        if (is_named(word, option->name) && wanted->takes_option(option))
            return take_option(word, option, given, error);
    if (is_named(word, "help"))
        given->wants_help = true;
    else if (is_named(word, "quiet"))
        progress_hide();
    else
        return usage_error(error, "%s has no option --%.*s; see hic %s --help", wanted->name,
                           word->name_length, word->name, wanted->name);
    return take_switch(word, error);
}

static hic_status split_flag(const char *text, char **rest, flag_word *word, hic_error *error) {
    if (strcmp(text, "-h") == 0)
        text = "--help";
    else if (strcmp(text, "-q") == 0)
        text = "--quiet";
    else if (strcmp(text, "-f") == 0)
        text = "--force";
    else if (strcmp(text, "-r") == 0)
        text = "--recursive";
    else if (text[1] != '-')
        return usage_error(error, "unknown option %s; options start with two dashes", text);
    const char *name = text + 2, *equals = strchr(name, '=');
    *word = (flag_word){name, equals ? equals + 1 : NULL, (int)strcspn(name, "="), rest};
    return HIC_OK;
}

/* GDAL's NAME=VALUE would be taken for a file, and a batch would go on without the option. */
static hic_status refuse_misplaced_option(const char *text, hic_error *error) {
    const size_t length = strcspn(text, "=");
    const hic_option_info *option;
    for (size_t i = 0; text[length] && (option = hic_option_at(i)); i++)
        if (host_spells_option(text, length, option->name) &&
            !hic_status_of_path(text, &(hic_file_status){0}))
            return usage_error(error, "options start with two dashes: write --%s", text);
    return HIC_OK;
}

/* As in a Unix shell, a pattern that matches nothing stands for itself. */
static hic_status add_operand(host_listing *operands, const char *text, hic_error *error) {
    const size_t start = operands->count;
    if (!hic_expand_wildcards(text, host_add_name, operands) ||
        (operands->count == start && !host_add_name(operands, text)))
        return no_memory(error);
    host_sort_names(operands->names + start, operands->count - start);
    return HIC_OK;
}

hic_status parse_arguments(const command *wanted, char **words, arguments *given,
                           hic_error *error) {
    size_t word_count = 0;
    while (words[word_count])
        word_count++;
    *given = (arguments){.settings = calloc(word_count + 1, sizeof(setting))};
    if (!given->settings)
        return no_memory(error);
    TRY(hic_options_new(&given->options, error));
    for (bool flags_have_ended = false; *words && !given->wants_help;) {
        char *text = *words++;
        if (flags_have_ended || text[0] != '-' || text[1] == '\0') {
            if (!flags_have_ended)
                TRY(refuse_misplaced_option(text, error));
            TRY(add_operand(&given->operands, text, error));
        } else if (strcmp(text, "--") == 0) {
            flags_have_ended = true;
        } else {
            flag_word word;
            TRY(split_flag(text, words, &word, error));
            TRY(take_flag(wanted, &word, given, error));
            words = word.rest;
        }
    }
    if (!given->wants_help && (given->operands.count < wanted->min_operands ||
                               given->operands.count > wanted->max_operands))
        return usage_error(error, "usage: hic %s [OPTION]... %s", wanted->name,
                           wanted->operand_names);
    return HIC_OK;
}

void free_arguments(arguments *given) {
    hic_options_free(given->options);
    host_free_listing(&given->operands);
    free(given->settings);
}

hic_status copy_options(const arguments *given, uint32_t thread_count, hic_options **options,
                        hic_error *error) {
    TRY(hic_options_new(options, error));
    for (const setting *one = given->settings; one->value; one++)
        if (one->option)
            TRY(hic_options_set(*options, one->option->name, one->value, error));
    return thread_count
               ? hic_options_set(*options, "NUM_THREADS", format_number(thread_count).text, error)
               : HIC_OK;
}

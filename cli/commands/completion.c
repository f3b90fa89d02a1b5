/* What the shells offer. Their scripts, in cli/completion/, ask for it with hic --complete. */
#include "commands/command.h"

#include "host_common/option_spelling.h"
#include "libhic/base/platform/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* The word being typed. In --name=value only the value is completed. */
typedef struct typed_word {
    const char *text;
    int kept_length;
} typed_word;

static void offer(typed_word typed, const char *dashes, const char *name) {
    char word[128];
    (void)snprintf(word, sizeof word, "%.*s%s%s", typed.kept_length, typed.text, dashes, name);
    for (char *letter = word; *letter; letter++)
        *letter = dashes[0] ? host_option_letter(*letter) : (char)tolower((unsigned char)*letter);
    if (strncasecmp(word, typed.text, strlen(typed.text)) == 0)
        puts(word);
}

static void offer_each(typed_word typed, const char *const *names) {
    for (; names && *names; names++)
        offer(typed, "", *names);
}

static bool is_flag(const char *word, const char *name) {
    return strncmp(word, "--", 2) == 0 &&
           host_spells_option(word + 2, strcspn(word + 2, "="), name);
}

static void offer_for_command(const command *wanted, const char *before, typed_word typed) {
    const char *equals = strchr(typed.text, '=');
    if (equals) {
        before = typed.text;
        typed.kept_length = (int)(equals + 1 - typed.text);
    } else if (strchr(before, '=')) {
        before = "";
    }
    const bool wants_flag = typed.text[0] == '-' && !equals;
    for (const flag *one = wanted->flags; one->name; one++)
        if (wants_flag)
            offer(typed, "--", one->name);
        else if (is_flag(before, one->name))
            offer_each(typed, one->choices);
    const hic_option_info *option;
    for (size_t i = 0; wanted->takes_option && (option = hic_option_at(i)); i++)
        if (wants_flag && wanted->takes_option(option))
            offer(typed, "--", option->name);
        else if (is_flag(before, option->name) && option->kind != HIC_OPTION_FILE)
            offer_each(typed, option->choices);
    if (wants_flag)
        offer_each(typed, (const char *const[]){"--quiet", "--help", NULL});
}

void print_completions(const command *const *commands, size_t command_count, char **words) {
    size_t count = 0;
    while (words[count])
        count++;
    if (count == 0)
        return;
    const typed_word typed = {words[count - 1], 0};
    for (size_t i = 0; i < command_count; i++)
        if (count == 1 || (count == 2 && strcmp(words[0], "help") == 0))
            offer(typed, "", commands[i]->name);
        else if (strcmp(words[0], commands[i]->name) == 0)
            offer_for_command(commands[i], words[count - 2], typed);
    if (count == 1 && typed.text[0] == '-')
        offer_each(typed, (const char *const[]){"--help", "--version", NULL});
}

/* What the shells offer. Their scripts, in cli/completion/, ask for it with hic --complete. */
#include "commands/command.h"

#include "host_common/option_spelling.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static void offer(const char *typed, const char *prefix, const char *name) {
    char word[64];
    (void)snprintf(word, sizeof word, "%s%s", prefix, name);
    for (char *letter = word; *letter; letter++)
        *letter = *letter == '_' && !prefix[0] ? '_' : host_option_letter(*letter);
    if (strlen(typed) <= strlen(word) && strncasecmp(word, typed, strlen(typed)) == 0)
        puts(word);
}

static void offer_each(const char *typed, const char *const *names) {
    for (; names && *names; names++)
        offer(typed, "", *names);
}

static bool is_flag(const char *word, const char *name) {
    return strncmp(word, "--", 2) == 0 && host_spells_option(word + 2, strlen(word + 2), name);
}

static void offer_for_command(const command *wanted, const char *before, const char *typed) {
    const bool wants_flag = typed[0] == '-';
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
    const char *typed = words[count - 1];
    for (size_t i = 0; i < command_count; i++)
        if (count == 1 || (count == 2 && strcmp(words[0], "help") == 0))
            offer(typed, "", commands[i]->name);
        else if (strcmp(words[0], commands[i]->name) == 0)
            offer_for_command(commands[i], words[count - 2], typed);
    if (count == 1 && typed[0] == '-')
        offer_each(typed, (const char *const[]){"--help", "--version", NULL});
}

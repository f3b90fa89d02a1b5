#include "commands/command.h"

#include "host_common/option_spelling.h"

#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 79, INDENT = 6 };

/* Prints words from `column` on, starting new indented lines as needed; returns the new column. */
static int print_wrapped(const char *text, int column) {
    while (*(text += strspn(text, " "))) {
        const int length = (int)strcspn(text, " ");
        if (column + 1 + length > LINE_WIDTH)
            column = printf("\n%*s", INDENT - 1, "") - 1;
        column += printf(" %.*s", length, text);
        text += length;
    }
    return column;
}

static int print_list(const char *title, const char *const *names, int column) {
    if (names)
        column = print_wrapped(title, column);
    for (; names && *names; names++) {
        column = print_wrapped(*names, column + 1); /* with room for the mark that follows */
        putchar(names[1] ? ',' : '.');
    }
    return column;
}

static void print_flag(flag shown) {
    printf("  --%s%s%s", shown.name, shown.value_name ? " " : "",
           shown.value_name ? shown.value_name : "");
    print_wrapped(shown.help, LINE_WIDTH);
    putchar('\n');
}

static void print_option(const hic_option_info *option, bool has_default) {
    static const char *const value_names[] = {[HIC_OPTION_CHOICE] = " NAME",
                                              [HIC_OPTION_INTEGER] = " N",
                                              [HIC_OPTION_REAL] = " NUMBER",
                                              [HIC_OPTION_BOOLEAN] = "[=YES|NO]",
                                              [HIC_OPTION_FILE] = " FILE"};
    printf("  --");
    for (const char *letter = option->name; *letter; letter++)
        putchar(host_option_letter(*letter));
    printf("%s", value_names[option->kind]);

    int column = print_wrapped(option->help, LINE_WIDTH);
    if (option->help[strlen(option->help) - 1] != '.')
        column += printf(".");
    const bool is_number = option->kind == HIC_OPTION_INTEGER || option->kind == HIC_OPTION_REAL;
    if (is_number && option->maximum < INT32_MAX) {
        char range[64];
        (void)snprintf(range, sizeof range, "From %g to %g.", option->minimum, option->maximum);
        column = print_wrapped(range, column);
    }
    const char *const default_value[] = {option->default_value, NULL};
    column =
        print_list(option->kind == HIC_OPTION_CHOICE ? "One of" : "Or", option->choices, column);
    column =
        print_list("Default:", has_default && option->default_value ? default_value : NULL, column);
    print_list("Applies to --method", option->methods, column);
    putchar('\n');
}

void print_command_help(const command *wanted) {
    printf("Usage: hic %s [OPTION]... %s\n%s.\n\n", wanted->name, wanted->operand_names,
           wanted->summary);
    for (const flag *shown = wanted->flags; shown->name; shown++)
        print_flag(*shown);
    const hic_option_info *option;
    for (size_t i = 0; wanted->takes_option && (option = hic_option_at(i)); i++)
        if (wanted->takes_option(option))
            print_option(option, !wanted->keeps_options || option->kind != HIC_OPTION_CHOICE);
    print_flag((flag){.name = "quiet", .help = "Print no progress bar or summary. Or -q."});
    print_flag((flag){.name = "help", .help = "Print this help."});
}

/* What a command is, and the command line as it is handed to one. */
#ifndef CLI_COMMANDS_COMMAND_H
#define CLI_COMMANDS_COMMAND_H

#include <hic/hic.h>

enum { MAX_FLAGS = 8 };

typedef struct flag {
    const char *name;       /* without its dashes; NULL ends a list */
    const char *value_name; /* NULL for a switch */
    const char *help;
} flag;

typedef struct arguments {
    char **operands;
    size_t operand_count;
    /* In the order of the command's flags: NULL where one is not given, "" for a switch that is. */
    const char *values[MAX_FLAGS];
    hic_options *options;
    bool wants_help;
} arguments;

typedef struct command {
    const char *name, *operand_names, *summary;
    size_t min_operands, max_operands;
    flag flags[MAX_FLAGS];
    /* Whether it has a flag for an option of libhic's table; NULL for none at all. */
    bool (*takes_option)(const hic_option_info *option);
    hic_status (*run)(const arguments *given, hic_error *error);
} command;

extern const command encode_command, decode_command, info_command, verify_command, join_command;

/* Reorders `words`, and points into them. `given->options` is to be freed even on failure. */
hic_status parse_arguments(const command *wanted, char **words, arguments *given, hic_error *error);
/* Goes on past an operand that fails, naming the cause, and then fails with the worst status. */
typedef hic_status (*operand_task)(const arguments *given, size_t index, hic_error *error);
hic_status run_on_each_operand(const arguments *given, operand_task task, hic_error *error);

void print_command_help(const command *wanted);

#endif

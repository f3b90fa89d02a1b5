/* What a command is, and the command line as it is handed to one. */
#ifndef CLI_COMMANDS_COMMAND_H
#define CLI_COMMANDS_COMMAND_H

#include <hic/hic.h>

#include "host_common/folder_listing.h"

enum { MAX_FLAGS = 16 };

typedef struct flag {
    const char *name;       /* without its dashes; NULL ends a list */
    const char *value_name; /* NULL for a switch */
    const char *help;
    const char *const *choices; /* for completion, ended by NULL; or NULL */
} flag;

#define FORCE_FLAG                                                                                 \
    { "force", NULL, .help = "Replace an output even if it is a file of another format. Or -f." }
#define OUTPUT_DIR_FLAG                                                                            \
    {                                                                                              \
        "output-dir", "FOLDER",                                                                    \
            .help = "Take every name as an input, and write the outputs into this folder."         \
    }
#define RECURSIVE_FLAG                                                                             \
    { "recursive", NULL, .help = "Take the files in a folder's subfolders too. Or -r." }

/* One flag as it was given: the command's own, or else an option of libhic's table. */
typedef struct setting {
    int flag; /* -1 for an option */
    const hic_option_info *option;
    const char *value; /* NULL ends a list */
} setting;

typedef struct arguments {
    host_listing operands; /* in the order given */
    /* In the order of the command's flags: NULL where one is not given, "" for a switch that is. */
    const char *values[MAX_FLAGS];
    setting *settings; /* all, in order, for the flags that can be repeated */
    size_t setting_count;
    hic_options *options;
    bool wants_help;
} arguments;

typedef struct command {
    const char *name, *operand_names, *summary;
    size_t min_operands, max_operands;
    flag flags[MAX_FLAGS];
    /* Whether it has a flag for an option of libhic's table; NULL for none at all. */
    bool (*takes_option)(const hic_option_info *option);
    bool keeps_options; /* so that a choice that is not given stays as the file has it */
    hic_status (*run)(const arguments *given, hic_error *error);
} command;

extern const command encode_command, decode_command, edit_command, info_command, verify_command,
    join_command;

/* Reorders `words`, and points into them. They are to be freed even on failure. */
hic_status parse_arguments(const command *wanted, char **words, arguments *given, hic_error *error);
void free_arguments(arguments *given);
/* The options, with any `thread_count` for that given. `*options` is to be freed even on failure.
 */
hic_status copy_options(const arguments *given, uint32_t thread_count, hic_options **options,
                        hic_error *error);

/* Those among many files. Starts zeroed. */
typedef struct failures {
    size_t count;
    hic_status worst;
} failures;
/* Does nothing for HIC_OK. */
void note_failure(failures *failed, hic_status status);
hic_status report_failures(const failures *failed, size_t count, hic_error *error);

/*
 * A folder stands for its HIC files. Goes on past a file that fails, naming the cause, and then
 * fails with the worst status.
 */
typedef hic_status (*operand_task)(const arguments *given, size_t index, hic_error *error);
hic_status run_on_each_operand(const arguments *given, bool is_recursive, operand_task task,
                               hic_error *error);

void print_command_help(const command *wanted);
/* Prints what the last of `words`, which follow "hic", may be the start of. */
void print_completions(const command *const *commands, size_t command_count, char **words);

#endif

/* From a command line to inputs and their outputs, and converting many side by side. */
#ifndef CLI_COMMANDS_BATCH_H
#define CLI_COMMANDS_BATCH_H

#include "commands/command.h"

typedef struct conversion {
    const char *input, *output;
    bool has_default_name;
    uint32_t thread_count;
} conversion;

typedef struct converter {
    const char *const *input_extensions; /* of the files taken from a folder; ended by NULL */
    const char *output_extension;
    const char *output_folder; /* or NULL */
    bool is_recursive;
    uint32_t thread_count; /* for the whole batch; 0 for one for each CPU */
    /* Runs on any thread. */
    hic_status (*convert)(const void *settings, const conversion *files, hic_error *error);
    const void *settings;
} converter;

/* Whether the operands stand for anything but one input. */
bool is_batch(const arguments *given, const char *output_folder);

/* A batch goes on past a file that fails, naming the cause, and then fails with the worst status.
 */
hic_status run_conversions(const arguments *given, const converter *how, hic_error *error);

#endif

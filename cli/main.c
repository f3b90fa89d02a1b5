/* The hic command. */
#include "commands/command.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/progress.h"

#include <stdio.h>
#include <string.h>

enum { EXIT_OK = 0, EXIT_BAD_DATA = 1, EXIT_MISUSE = 2, EXIT_SYSTEM_FAILURE = 3 };

static const command *const commands[] = {&encode_command, &decode_command, &edit_command,
                                          &info_command,   &verify_command, &join_command};

static void print_help(void) {
    printf("Usage: hic COMMAND [OPTION]... FILE...\n"
           "Convert rasters to and from HIC, and edit, describe and check HIC files.\n\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        printf("  %-6s  %-25s %s\n", commands[i]->name, commands[i]->operand_names,
               commands[i]->summary);
    printf("\nThe name - is standard input or output.\n"
           "hic COMMAND --help lists a command's options; hic --version prints the version.\n"
           "Exit status: 0 success, 1 bad data, 2 misuse, 3 a failure of the system.\n");
}

static hic_status run_command(const command *wanted, char **words, hic_error *error) {
    arguments given;
    hic_status status = parse_arguments(wanted, words, &given, error);
    if (status == HIC_OK && given.wants_help)
        print_command_help(wanted);
    else if (status == HIC_OK)
        status = wanted->run(&given, error);
    free_arguments(&given);
    return status;
}

static hic_status find_command(const char *name, const command **found, hic_error *error) {
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        *found = commands[i];
        if (strcmp(name, commands[i]->name) == 0)
            return HIC_OK;
    }
    return usage_error(error, "unknown command '%s'; see hic --help", name);
}

/* `name` is that of a command, or NULL. */
static hic_status help(const char *name, hic_error *error) {
    const command *wanted;
    if (name) {
        TRY(find_command(name, &wanted, error));
        print_command_help(wanted);
    } else {
        print_help();
    }
    return HIC_OK;
}

static hic_status run(char **words, hic_error *error) {
    if (!words[0])
        return usage_error(error, "usage: hic COMMAND [OPTION]... FILE...; see hic --help");
    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
        strcmp(words[0], "help") == 0)
        return help(words[1], error);
    if (strcmp(words[0], "--version") == 0) {
        printf("hic %s\n", hic_version());
        return HIC_OK;
    }
    if (strcmp(words[0], "--complete") == 0) {
        print_completions(commands, COUNT_OF(commands), words + 1);
        return HIC_OK;
    }
    const command *wanted;
    TRY(find_command(words[0], &wanted, error));
    return run_command(wanted, words + 1, error);
}

static int exit_code_for(hic_status status) {
    switch (status) {
    case HIC_OK:
        return EXIT_OK;
    case HIC_ERROR_OPTION:
        return EXIT_MISUSE;
    case HIC_ERROR_IO:
    case HIC_ERROR_MEMORY:
        return EXIT_SYSTEM_FAILURE;
    default:
        return EXIT_BAD_DATA;
    }
}

int main(int argc, char **argv) {
    hic_error error = {0};
    argv = hic_console_start(argv);
    hic_status status = argv ? run(argv + (argc > 0), &error) : no_memory(&error);
    progress_erase();
    if (status == HIC_OK && (fflush(stdout) != 0 || ferror(stdout)))
        status = io_failed(&error, "write to", "standard output");
    if (status != HIC_OK) {
        hic_die_if_interrupted();
        print_error(error.message);
    }
    return exit_code_for(status);
}

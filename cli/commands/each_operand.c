#include "commands/command.h"
#include "files/folder_search.h"
#include "files/paths.h"
#include "libhic/base/platform/paths.h"
#include "support/errors.h"
#include "support/interrupts.h"

#include <stdlib.h>

void note_failure(failures *failed, hic_status status) {
    if (status == HIC_OK)
        return;
    if (failed->count++ == 0 || status != HIC_ERROR_IO)
        failed->worst = status;
}

hic_status report_failures(const failures *failed, size_t count, hic_error *error) {
    return failed->count
               ? fail(error, failed->worst, "%zu of %zu files failed", failed->count, count)
               : HIC_OK;
}

static hic_status add_folder(host_listing *files, const char *folder, bool is_recursive,
                             hic_error *error) {
    static const char *const extensions[] = {".hic", NULL};
    folder_search search = {
        .extensions = extensions, .is_recursive = is_recursive, .none_found = "no HIC file"};
    hic_status status = search_folder(&search, folder, error);
    for (size_t i = 0; status == HIC_OK && i < search.files.count; i++) {
        char *path = hic_path_in_folder(folder, search.files.names[i]);
        status = path && host_add_name(files, path) ? HIC_OK : no_memory(error);
        free(path);
    }
    free_search_results(&search);
    return status;
}

static hic_status list_files(const host_listing *operands, bool is_recursive, host_listing *files,
                             hic_error *error) {
    for (size_t i = 0; i < operands->count; i++)
        if (is_folder(operands->names[i]))
            TRY(add_folder(files, operands->names[i], is_recursive, error));
        else if (!host_add_name(files, operands->names[i]))
            return no_memory(error);
    return files->count ? HIC_OK : usage_error(error, "there are no HIC files");
}

static hic_status run_on_each_file(const arguments *given, operand_task task, hic_error *error) {
    if (given->operands.count == 1)
        return task(given, 0, error);
    failures failed = {0};
    for (size_t i = 0; i < given->operands.count; i++) {
        set_subject(given->operands.names[i]);
        const hic_status status = task(given, i, error);
        if (status != HIC_OK && !hic_is_interrupted())
            print_error(error->message);
        set_subject(NULL);
        TRY(check_interrupt(error));
        note_failure(&failed, status);
    }
    return report_failures(&failed, given->operands.count, error);
}

hic_status run_on_each_operand(const arguments *given, bool is_recursive, operand_task task,
                               hic_error *error) {
    arguments expanded = *given;
    expanded.operands = (host_listing){0};
    hic_status status = list_files(&given->operands, is_recursive, &expanded.operands, error);
    if (status == HIC_OK)
        status = run_on_each_file(&expanded, task, error);
    host_free_listing(&expanded.operands);
    return status;
}

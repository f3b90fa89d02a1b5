#include "commands/batch.h"

#include "files/folder_search.h"
#include "files/paths.h"
#include "libhic/base/platform/files.h"
#include "libhic/base/platform/paths.h"
#include "libhic/base/platform/threads.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"
#include "support/interrupts.h"
#include "support/progress.h"
#include "support/window_iterator.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct batch_file {
    char *input, *output;
    char *resolved_output; /* without links, to tell two names for one file */
    const char *rival;     /* the input that gets the same output instead; or NULL */
    bool has_input_extension;
    size_t index;
    uint64_t nbytes;
} batch_file;

typedef struct batch {
    const converter *how;
    batch_file *files;
    size_t count, capacity;
    uint32_t thread_count;

    hic_mutex lock; /* for all below */
    size_t started_count, done_count;
    failures failed;
    uint64_t unfinished_nbytes, read_nbytes, written_nbytes;
} batch;

static uint64_t nbytes_of(const char *path) {
    hic_file_status status;
    return hic_status_of_path(path, &status) ? status.nbytes : 0;
}

/* ---- Naming the files ---- */

/* `name` is the input's path from its folder on the command line, or else its base name. */
static char *default_output(const converter *how, const char *input, const char *name) {
    if (!how->output_folder)
        return hic_with_extension(input, how->output_extension);
    char *moved = hic_path_in_folder(how->output_folder, name);
    char *output = moved ? hic_with_extension(moved, how->output_extension) : NULL;
    free(moved);
    return output;
}

/* Takes `input`, which may be NULL. */
static hic_status add_file(batch *work, char *input, const char *name, hic_error *error) {
    if (input && work->count == work->capacity) {
        batch_file *files = realloc(work->files, (2 * work->capacity + 1) * sizeof *files);
        if (files) {
            work->files = files;
            work->capacity = 2 * work->capacity + 1;
        }
    }
    if (!input || work->count == work->capacity) {
        free(input);
        return no_memory(error);
    }
    batch_file *file = &work->files[work->count];
    *file =
        (batch_file){.input = input,
                     .output = default_output(work->how, input, name),
                     .has_input_extension = has_any_extension(input, work->how->input_extensions),
                     .index = work->count++,
                     .nbytes = nbytes_of(input)};
    work->unfinished_nbytes += file->nbytes;
    return file->output ? HIC_OK : no_memory(error);
}

/* Names those that a user might take to have been converted. */
static void warn_of_other_files(const converter *how, const host_listing *others,
                                const char *folder) {
    const char *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < others->count; i++)
        if (!is_sidecar_name(others->names[i]) &&
            !has_extension(others->names[i], how->output_extension) && count++ == 0)
            first = others->names[i];
    if (count > 0 && !progress_is_hidden())
        warning("%s: other kinds of file are left out: %zu, such as %s; GDAL converts more formats",
                folder, count, first);
}

static hic_status add_folder(batch *work, const char *folder, hic_error *error) {
    folder_search search = {.extensions = work->how->input_extensions,
                            .is_recursive = work->how->is_recursive,
                            .skipped_folder = work->how->output_folder,
                            .none_found = "nothing to convert"};
    hic_status status = search_folder(&search, folder, error);
    char **names = search.files.names;
    for (size_t i = 0; status == HIC_OK && i < search.files.count; i++)
        status = add_file(work, hic_path_in_folder(folder, names[i]), names[i], error);
    if (status == HIC_OK)
        warn_of_other_files(work->how, &search.other_files, folder);
    free_search_results(&search);
    return status;
}

static hic_status add_operands(batch *work, const arguments *given, hic_error *error) {
    const char *last = given->operands.names[given->operands.count - 1];
    if (!work->how->output_folder && given->operands.count > 1 && is_folder(last) &&
        !is_folder(given->operands.names[0]))
        return usage_error(error, "to write into the folder %s, name it with --output-dir", last);
    for (size_t i = 0; i < given->operands.count; i++) {
        const char *operand = given->operands.names[i];
        if (is_stream(operand))
            return usage_error(error, "- cannot be one of many inputs, or go into a folder");
        if (is_folder(operand))
            TRY(add_folder(work, operand, error));
        else if (given->operands.count == 1 || !is_sidecar_name(operand)) /* from a wildcard */
            TRY(add_file(work, strdup(operand), hic_base_name(operand), error));
    }
    return work->count ? HIC_OK : usage_error(error, "there are no files to convert");
}

static int compare_indices(const void *file, const void *other) {
    const size_t index = ((const batch_file *)file)->index;
    const size_t other_index = ((const batch_file *)other)->index;
    return (index > other_index) - (index < other_index);
}

/* Of two files with one output, a.png goes before a.gif, which would only fail. */
static int compare_outputs(const void *file, const void *other) {
    const batch_file *first = file, *second = other;
    int order = hic_compare_paths(first->resolved_output, second->resolved_output);
    if (!order)
        order = second->has_input_extension - first->has_input_extension;
    return order ? order : compare_indices(file, other);
}

static hic_status find_rivals(batch *work, hic_error *error) {
    for (batch_file *file = work->files; file < work->files + work->count; file++)
        if (!(file->resolved_output = resolved_path(file->output)))
            return no_memory(error);
    qsort(work->files, work->count, sizeof *work->files, compare_outputs);
    for (batch_file *file = work->files + 1; file < work->files + work->count; file++)
        if (hic_compare_paths(file->resolved_output, file[-1].resolved_output) == 0)
            file->rival = file[-1].rival ? file[-1].rival : file[-1].input;
    qsort(work->files, work->count, sizeof *work->files, compare_indices);
    return HIC_OK;
}

/* ---- Converting them ---- */

/* A file gets threads by its share of the work that is left, so a large one holds nothing up. */
static const batch_file *take_file(batch *work, uint32_t *thread_count) {
    hic_mutex_lock(&work->lock);
    const batch_file *file = work->started_count < work->count && !hic_is_interrupted()
                                 ? &work->files[work->started_count++]
                                 : NULL;
    const double share = file ? (double)file->nbytes / (double)(work->unfinished_nbytes + 1) : 0;
    hic_mutex_unlock(&work->lock);
    *thread_count = larger(1, lround(share * work->thread_count));
    return file;
}

static void note_result(batch *work, const batch_file *file, hic_status status) {
    const uint64_t written_nbytes = status == HIC_OK ? nbytes_of(file->output) : 0;
    hic_mutex_lock(&work->lock);
    note_failure(&work->failed, status);
    work->unfinished_nbytes -= file->nbytes;
    work->read_nbytes += status == HIC_OK ? file->nbytes : 0;
    work->written_nbytes += written_nbytes;
    progress_show_batch(++work->done_count, work->count);
    hic_mutex_unlock(&work->lock);
}

static void convert_files(void *user) {
    batch *work = user;
    uint32_t thread_count;
    for (const batch_file *file; (file = take_file(work, &thread_count));) {
        const conversion files = {file->input, file->output, true, thread_count};
        hic_error error;
        set_subject(file->input);
        const hic_status status = file->rival
                                      ? usage_error(&error, "it is left out, as %s goes to %s too",
                                                    file->rival, file->output)
                                      : work->how->convert(work->how->settings, &files, &error);
        if (status != HIC_OK && !hic_is_interrupted())
            print_error(error.message);
        set_subject(NULL);
        note_result(work, file, status);
    }
}

/* Where a thread cannot be started, the others do its work. */
static void convert_on_threads(batch *work) {
    const size_t wanted = smaller(work->thread_count, work->count) - 1;
    hic_thread *threads = wanted ? calloc(wanted, sizeof *threads) : NULL;
    size_t count = 0;
    while (threads && count < wanted && hic_thread_start(&threads[count], convert_files, work))
        count++;
    convert_files(work);
    while (count > 0)
        hic_thread_join(&threads[--count]);
    free(threads);
}

static void print_summary(const batch *work) {
    const size_t count = work->count - work->failed.count;
    progress_erase();
    if (count > 0 && !progress_is_hidden())
        (void)fprintf(stderr, "%zu file%s converted: %llu bytes to %llu bytes (%.1f%%)\n", count,
                      count == 1 ? "" : "s", (unsigned long long)work->read_nbytes,
                      (unsigned long long)work->written_nbytes,
                      100 * (double)work->written_nbytes / (double)work->read_nbytes);
}

static hic_status make_folder_for(const char *path, hic_error *error) {
    char *folder = hic_folder_of(path);
    const hic_status status = !folder ? no_memory(error)
                              : is_folder(folder) || make_folders(folder)
                                  ? HIC_OK
                                  : io_failed(error, "create the folder", folder);
    free(folder);
    return status;
}

static hic_status run_batch(batch *work, const arguments *given, hic_error *error) {
    TRY(add_operands(work, given, error));
    for (size_t i = 0; work->how->output_folder && i < work->count; i++)
        TRY(make_folder_for(work->files[i].output, error));
    TRY(find_rivals(work, error));
    hic_defer_interrupts();
    progress_show_batch(0, work->count);
    convert_on_threads(work);
    TRY(check_interrupt(error));
    print_summary(work);
    return report_failures(&work->failed, work->count, error);
}

/* `hic encode --force *.png` must not turn the second of two originals into the output. */
static bool looks_like_two_inputs(char *const *names, const converter *how) {
    return has_any_extension(names[0], how->input_extensions) &&
           has_extension(names[1], hic_extension_of(names[0])) && hic_is_regular_file(names[1]) &&
           !is_same_file(names[0], names[1]);
}

static hic_status convert_one(const arguments *given, const converter *how, hic_error *error) {
    if (given->operands.count == 2 && looks_like_two_inputs(given->operands.names, how))
        return usage_error(error,
                           "the output %s exists and is named like an input, so not even --force "
                           "replaces it; --output-dir makes every name an input",
                           given->operands.names[1]);
    conversion files = {.input = given->operands.names[0], .thread_count = how->thread_count};
    files.has_default_name = given->operands.count == 1 && !is_stream(files.input);
    char *name = files.has_default_name
                     ? default_output(how, files.input, hic_base_name(files.input))
                     : NULL;
    files.output = files.has_default_name ? name : given->operands.names[given->operands.count - 1];
    const hic_status status =
        files.output ? how->convert(how->settings, &files, error) : no_memory(error);
    free(name);
    return status;
}

bool is_batch(const arguments *given, const char *output_folder) {
    return output_folder || given->operands.count > 2 ||
           (given->operands.count == 1 && is_folder(given->operands.names[0]));
}

hic_status run_conversions(const arguments *given, const converter *how, hic_error *error) {
    if (!is_batch(given, how->output_folder))
        return convert_one(given, how, error);
    batch work = {.how = how,
                  .thread_count = how->thread_count ? how->thread_count : hic_cpu_count(),
                  .lock = HIC_MUTEX_INIT};
    const hic_status status = run_batch(&work, given, error);
    for (size_t i = 0; i < work.count; i++) {
        free(work.files[i].input);
        free(work.files[i].output);
        free(work.files[i].resolved_output);
    }
    free(work.files);
    return status;
}

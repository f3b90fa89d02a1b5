#include "commands/file_summary.h"

#include "commands/command.h"
#include "commands/hic_files.h"
#include "sidecars/sidecars.h"
#include "support/errors.h"

#include <stdio.h>
#include <string.h>

enum { FLAG_JSON, FLAG_RECURSIVE };

static method_total *total_for(file_summary *found, const char *method) {
    size_t i = 0;
    while (i < found->method_count && strcmp(found->methods[i].name, method) != 0)
        i++;
    if (i == found->method_count)
        found->methods[found->method_count++].name = method;
    return &found->methods[i];
}

static hic_status add_level(file_summary *found, uint32_t level, hic_error *error) {
    level_total *total = &found->levels[level];
    total->size.struct_size = sizeof total->size;
    TRY(hic_reader_level(found->reader, level, &total->size, error));
    for (uint32_t row = 0; row < total->size.tile_rows; row++)
        for (uint32_t column = 0; column < total->size.tile_columns; column++) {
            HIC_STRUCT(hic_tile_info, tile);
            TRY(hic_reader_tile(found->reader, level, column, row, &tile, error));
            method_total *method = total_for(found, tile.method);
            /* A tile serves several levels, and is counted at its finest. */
            method->tile_count += total->size.tile_span == found->file.tile_size;
            method->nbytes += tile.nbytes;
            total->nbytes += tile.nbytes;
        }
    return HIC_OK;
}

static hic_status describe(file_summary *found, bool as_json, hic_error *error) {
    found->image = hic_reader_image(found->reader);
    found->file = file_info_of(found->reader);
    for (uint32_t level = 0; level < found->file.level_count; level++)
        TRY(add_level(found, level, error));
    if (found->file.actual_nbytes < found->file.expected_nbytes)
        warning("%s is cut short; hic verify names what is lost", found->path);
    if (as_json)
        return print_summary_as_json(found, error);
    print_summary_as_text(found);
    return HIC_OK;
}

static hic_status describe_operand(const arguments *given, size_t index, hic_error *error) {
    file_summary found = {.path = given->operands.names[index]};
    TRY(open_hic(found.path, &found.reader, error));
    sidecars_warn_of_edits(found.path);
    if (index > 0)
        putchar('\n');
    const hic_status status = describe(&found, given->values[FLAG_JSON] != NULL, error);
    hic_reader_close(found.reader);
    return status;
}

static hic_status run(const arguments *given, hic_error *error) {
    return run_on_each_operand(given, given->values[FLAG_RECURSIVE] != NULL, describe_operand,
                               error);
}

const command info_command = {
    .name = "info",
    .operand_names = "FILE.hic...",
    .summary = "Describe files, their levels and methods",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .flags = {[FLAG_JSON] = {"json", NULL,
                             .help = "Print JSON, with the whole CRS and the metadata."},
              [FLAG_RECURSIVE] = RECURSIVE_FLAG},
    .run = run,
};

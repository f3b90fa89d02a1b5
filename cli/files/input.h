/* Files that are read, and their formats. "-" is standard input. */
#ifndef CLI_FILES_INPUT_H
#define CLI_FILES_INPUT_H

#include <hic/hic.h>

/* Zeroed, it can be closed; it is to be closed whether or not opening succeeds. */
typedef struct input_file {
    const char *path, *name; /* the second is for messages */
    bool is_open;
    int descriptor;
    uint64_t nbytes;
} input_file;

/* Fails for a URL, or one of GDAL's virtual paths. */
hic_status check_is_local(const char *path, hic_error *error);
hic_status input_open(input_file *file, const char *path, hic_error *error);
void input_close(input_file *file);
/* Returns false unless all the bytes are there. */
bool input_read(const input_file *file, uint64_t offset, void *data, size_t nbytes);

typedef enum file_format {
    FORMAT_UNKNOWN,
    FORMAT_HIC,
    FORMAT_TIFF,
    FORMAT_PNG,
    FORMAT_JPEG
} file_format;

/* Each goes by the first bytes, never by the name. */
file_format input_format(const input_file *file);
file_format format_of_file(const char *path);
const char *format_name(file_format format);

/* Gives a file's text, to be freed, without any byte-order mark. */
hic_status read_text_file(const char *path, char **text, hic_error *error);

#endif

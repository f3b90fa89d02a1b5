/* Numbers as text, and text that came from a file. The command runs in the "C" locale. */
#ifndef CLI_SUPPORT_TEXT_H
#define CLI_SUPPORT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "libhic/base/platform/text.h"

enum { NUMBER_TEXT_NBYTES = 32 };
typedef struct number_text {
    char text[NUMBER_TEXT_NBYTES];
} number_text;

/* The shortest of the usual forms that reads back as `value`. */
number_text format_number(double value);
/* A list parted by spaces, to be freed; NULL where memory ran out. */
char *format_numbers(const double *values, size_t count);

/* Returns how many numbers, parted by spaces or commas, start `text`; stores up to `capacity`. */
size_t parse_numbers(const char *text, double *values, size_t capacity);
/* Whether `text` is exactly `count` finite numbers, parted by commas and any blanks. */
bool parse_number_list(const char *text, double *values, size_t count);
/* Whether `text` is exactly `count` whole numbers parted by commas. */
bool parse_whole_numbers(const char *text, uint32_t *values, size_t count);

/* As sprintf, into memory that is to be freed; NULL where memory ran out. */
char *format_text(const char *format, ...) HIC_PRINTF(1);
/* What follows `prefix` in `text`, or NULL where it starts otherwise. */
const char *after_prefix(const char *text, const char *prefix);

/* Prints control characters as spaces, so that a file cannot steer the terminal. */
void print_safely(FILE *stream, const char *text);

#endif

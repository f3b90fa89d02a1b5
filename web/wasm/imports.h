/* The functions that src/decoder/module.ts gives to the WebAssembly module. */
#ifndef WEB_IMPORTS_H
#define WEB_IMPORTS_H

#include <hic/hic.h>

#ifdef __wasm__
#define WEB_IMPORT(name) __attribute__((import_module("host"), import_name(#name)))
#define WEB_EXPORT(name) __attribute__((export_name(#name)))
#else /* for the linters */
#define WEB_IMPORT(name)
#define WEB_EXPORT(name)
#endif

/* Returns false where the bytes are not at hand yet. */
WEB_IMPORT(readRange) bool web_read_range(double offset, size_t nbytes, void *data);

WEB_IMPORT(reportError) void web_report_error(hic_status status, const char *message);
WEB_IMPORT(reportDamage)
void web_report_damage(hic_status status, const char *message, uint32_t x, uint32_t y,
                       uint32_t width, uint32_t height);

/* These build a tree of JavaScript values. In an array the key is NULL. */
WEB_IMPORT(beginObject) void web_begin_object(const char *key);
WEB_IMPORT(beginArray) void web_begin_array(const char *key);
WEB_IMPORT(end) void web_end(void);
WEB_IMPORT(putBoolean) void web_put_boolean(const char *key, bool value);
WEB_IMPORT(putNumber) void web_put_number(const char *key, double value);
WEB_IMPORT(putBigInt) void web_put_big_int(const char *key, int64_t value, bool is_signed);
WEB_IMPORT(putText) void web_put_text(const char *key, const char *text);
WEB_IMPORT(putBytes) void web_put_bytes(const char *key, const void *data, size_t nbytes);

#endif

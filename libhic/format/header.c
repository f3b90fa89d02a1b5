#include "format/header.h"

#include <stddef.h>
#include <string.h>

#include "format/checksum.h"
#include "methods/decoder_registry.h"

enum { TAG_NBYTES = 4, MAX_NAME_NBYTES = 32 };

bool hic_has_signature(const void *start, size_t nbytes) {
    return nbytes >= HIC_SIGNATURE_NBYTES &&
           memcmp(start, HIC_SIGNATURE, HIC_SIGNATURE_NBYTES) == 0;
}

uint32_t hic_header_nbytes(const uint8_t *prelude) {
    hic_cursor cursor = hic_cursor_on(prelude + HIC_SIGNATURE_NBYTES, 4);
    return hic_get_u32(&cursor);
}

/* A name from a file may hold anything, and messages go to terminals. */
static const char *printable(const void *name, size_t nbytes, char text[MAX_NAME_NBYTES + 1]) {
    const uint8_t *letters = name;
    nbytes = HIC_MIN(nbytes, (size_t)MAX_NAME_NBYTES);
    for (size_t i = 0; i < nbytes; i++)
        text[i] = (char)(letters[i] >= ' ' && letters[i] <= '~' ? letters[i] : '?');
    text[nbytes] = '\0';
    return text;
}

/* GRID names the resampling and where the levels lie in one number. */
static const struct {
    hic_resampling resampling;
    bool stores_levels_apart;
} pyramid_kinds[] = {{HIC_NEAREST, false}, {HIC_AVERAGE, true},  {HIC_MODE, true},
                     {HIC_CUBIC, true},    {HIC_AVERAGE, false}, {HIC_MODE, false}};

static uint32_t pyramid_kind_of(const hic_header *header) {
    uint32_t kind = HIC_COUNT(pyramid_kinds) - 1;
    while (kind && (pyramid_kinds[kind].resampling != header->resampling ||
                    pyramid_kinds[kind].stores_levels_apart != header->stores_levels_apart))
        kind--;
    return kind;
}

static void put_grid(hic_bytes *out, const hic_header *header) {
    const uint32_t numbers[] = {header->width,          header->height, header->band_count,
                                header->mask_count,     header->type,   header->tile_size,
                                pyramid_kind_of(header)};
    for (size_t i = 0; i < HIC_COUNT(numbers); i++)
        hic_put_varint(out, numbers[i]);
}

static hic_status get_grid(hic_cursor *chunk, hic_header *header, hic_error *error) {
    header->width = hic_get_varint_up_to(chunk, HIC_MAX_SIDE);
    header->height = hic_get_varint_up_to(chunk, HIC_MAX_SIDE);
    header->band_count = hic_get_varint_up_to(chunk, HIC_MAX_BANDS);
    header->mask_count = hic_get_varint_up_to(chunk, header->band_count);
    const uint32_t type = hic_get_varint_up_to(chunk, UINT8_MAX);
    header->tile_size = hic_get_varint_up_to(chunk, HIC_MAX_TILE_SIZE);
    const uint32_t resampling = hic_get_varint_up_to(chunk, UINT8_MAX);
    if (chunk->failed || !header->width || !header->height || !header->band_count || !type ||
        (header->mask_count > 1 && header->mask_count != header->band_count) ||
        !header->tile_size || header->tile_size % HIC_MIN_TILE_SIZE)
        return hic_damaged(error, "impossible size");
    if (type > HIC_CFLOAT64)
        return hic_fail(error, HIC_ERROR_TOO_NEW, "sample type %u", type);
    if (resampling >= HIC_COUNT(pyramid_kinds))
        return hic_fail(error, HIC_ERROR_TOO_NEW, "overview resampling %u", resampling);
    header->type = (hic_sample_type)type;
    header->resampling = pyramid_kinds[resampling].resampling;
    header->stores_levels_apart = pyramid_kinds[resampling].stores_levels_apart;
    return HIC_OK;
}

static void put_methods(hic_bytes *out, const hic_header *header) {
    for (unsigned id = 0; id < HIC_METHOD_ID_END; id++) {
        const hic_method *method = hic_method_with_id(id);
        if (!method || !(header->used_methods >> id & 1))
            continue;
        hic_put_u8(out, (uint8_t)id);
        hic_put_u8(out, method->version);
        hic_put_u8(out, header->sample_methods >> id & 1);
        hic_put_string(out, method->name);
    }
}

static hic_status get_methods(hic_cursor *chunk, hic_header *header, hic_error *error) {
    while (chunk->left) {
        const hic_method *method = hic_method_with_id(hic_get_u8(chunk));
        const unsigned version = hic_get_u8(chunk);
        const uint32_t codes_samples = hic_get_u8(chunk) & 1;
        const char *name = hic_get_string(chunk);
        char text[MAX_NAME_NBYTES + 1];
        if (chunk->failed)
            break;
        if (!method || version != method->version)
            return hic_fail(error, HIC_ERROR_TOO_NEW, "method %s, version %u",
                            printable(name, strlen(name), text), version);
        header->used_methods |= 1u << method->id;
        header->sample_methods |= codes_samples << method->id;
    }
    return HIC_OK;
}

static void put_rest(hic_bytes *out, hic_cursor rest) { hic_put_bytes(out, rest.next, rest.left); }

static void put_roots(hic_bytes *out, const hic_header *header) {
    hic_put_varint(out, header->index_nbytes);
    hic_put_varint(out, header->data_nbytes);
    put_rest(out, header->roots);
}

static hic_status get_roots(hic_cursor *chunk, hic_header *header, hic_error *error) {
    header->index_nbytes = hic_get_varint(chunk);
    header->data_nbytes = hic_get_varint(chunk);
    /* So that no sum of offsets can overflow. */
    if ((header->index_nbytes | header->data_nbytes) >> 60)
        return hic_damaged(error, "impossible length");
    header->roots = *chunk;
    return HIC_OK;
}

static void put_loss(hic_bytes *out, const hic_header *header) {
    if (header->largest_error == 0 && header->error_bound < 0)
        return;
    hic_put_f64(out, header->largest_error);
    hic_put_f64(out, header->error_bound);
    hic_put_f64(out, header->background_bound);
}

static hic_status get_loss(hic_cursor *chunk, hic_header *header, hic_error *error) {
    (void)error;
    header->largest_error = hic_get_f64(chunk);
    header->error_bound = hic_get_f64(chunk);
    header->background_bound = hic_get_f64(chunk);
    return HIC_OK;
}

/* A reader must know a chunk whose tag starts with a capital. An empty chunk is left out. */
static const struct chunk_kind {
    char tag[TAG_NBYTES + 1];
    bool is_always_there;
    void (*put)(hic_bytes *out, const hic_header *header);
    hic_status (*get)(hic_cursor *chunk, hic_header *header, hic_error *error);
    size_t cursor_offset; /* without those two: the header's cursor that holds the chunk as it is */
} chunk_kinds[] = {
    {"GRID", true, .put = put_grid, .get = get_grid},
    {"METH", false, .put = put_methods, .get = get_methods},
    {"META", true, .cursor_offset = offsetof(hic_header, metadata)},
    {"ROOT", true, .put = put_roots, .get = get_roots},
    {"stat", false, .cursor_offset = offsetof(hic_header, totals)},
    {"loss", false, .put = put_loss, .get = get_loss},
    {"opts", false, .cursor_offset = offsetof(hic_header, options)},
    {"hash", false, .cursor_offset = offsetof(hic_header, digest)},
};

static void put_chunk(hic_bytes *out, const struct chunk_kind *kind, const hic_header *header) {
    hic_bytes chunk = {0};
    if (kind->put)
        kind->put(&chunk, header);
    else
        put_rest(&chunk, *(const hic_cursor *)((const char *)header + kind->cursor_offset));
    if (chunk.nbytes) {
        hic_put_bytes(out, kind->tag, TAG_NBYTES);
        hic_put_block(out, chunk.data, chunk.nbytes);
    }
    out->failed |= chunk.failed;
    hic_bytes_free(&chunk);
}

void hic_put_header(hic_bytes *out, const hic_header *header) {
    hic_put_bytes(out, HIC_SIGNATURE, HIC_SIGNATURE_NBYTES);
    hic_put_u32(out, 0);
    hic_put_u8(out, HIC_FORMAT_VERSION);
    for (size_t i = 0; i < HIC_COUNT(chunk_kinds); i++)
        put_chunk(out, &chunk_kinds[i], header);
    const uint32_t nbytes = (uint32_t)(out->nbytes + HIC_CHECKSUM_NBYTES);
    if (!out->failed)
        memcpy(out->data + HIC_SIGNATURE_NBYTES, &nbytes, sizeof nbytes);
    hic_put_checksum(out);
}

enum { CHUNK_KIND_COUNT = HIC_COUNT(chunk_kinds) };

/* Sets the cursor of the next chunk's kind. */
static hic_status find_chunk(hic_cursor *bytes, hic_cursor chunks[CHUNK_KIND_COUNT],
                             hic_error *error) {
    const uint8_t *tag = hic_get_bytes(bytes, TAG_NBYTES);
    const hic_cursor chunk = hic_get_block(bytes);
    if (!tag || bytes->failed)
        return hic_damaged(error, "a chunk runs past the header");
    for (size_t i = 0; i < CHUNK_KIND_COUNT; i++) {
        if (memcmp(tag, chunk_kinds[i].tag, TAG_NBYTES) != 0)
            continue;
        const bool is_repeated = chunks[i].next != NULL;
        chunks[i] = chunk;
        chunks[i].failed = is_repeated;
        return HIC_OK;
    }
    char text[MAX_NAME_NBYTES + 1];
    if (tag[0] < 'a' || tag[0] > 'z')
        return hic_fail(error, HIC_ERROR_TOO_NEW, "the feature %s",
                        printable(tag, TAG_NBYTES, text));
    return HIC_OK;
}

static hic_status get_chunk(const struct chunk_kind *kind, hic_cursor chunk, hic_header *header,
                            hic_error *error) {
    if (!chunk.next)
        return kind->is_always_there ? hic_fail(error, HIC_ERROR_DAMAGED, "no %s chunk", kind->tag)
                                     : HIC_OK;
    if (!kind->get)
        *(hic_cursor *)((char *)header + kind->cursor_offset) = chunk;
    else if (!chunk.failed)
        HIC_TRY(kind->get(&chunk, header, error));
    return chunk.failed ? hic_fail(error, HIC_ERROR_DAMAGED, "bad %s chunk", kind->tag) : HIC_OK;
}

hic_status hic_get_header(hic_cursor bytes, hic_header *header, hic_error *error) {
    *header = (hic_header){.error_bound = -1, .background_bound = -1};
    /* The checksum comes first, so that a flipped bit is not taken for a newer file. */
    HIC_TRY(hic_strip_checksum(&bytes, error));
    hic_get_bytes(&bytes, HIC_PRELUDE_NBYTES);
    const unsigned version = hic_get_u8(&bytes);
    if (version == 0)
        return hic_damaged(error, "no format version");
    if (version > HIC_FORMAT_VERSION)
        return hic_fail(error, HIC_ERROR_TOO_NEW, "format version %u", version);

    /* All tags come first, since a newer feature may change what the known chunks hold. */
    hic_cursor chunks[CHUNK_KIND_COUNT] = {0};
    while (bytes.left)
        HIC_TRY(find_chunk(&bytes, chunks, error));
    for (size_t i = 0; i < CHUNK_KIND_COUNT; i++)
        HIC_TRY(get_chunk(&chunk_kinds[i], chunks[i], header, error));
    return HIC_OK;
}

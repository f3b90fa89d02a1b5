#include "format/metadata_chunk.h"

#include <inttypes.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "entropy/zstd_frame.h"
#include "format/metadata_dictionary.h"

/* An item costs memory beyond its bytes, and the limit is there to bound memory. */
enum { ITEM_OVERHEAD_NBYTES = 96, COMPRESSION_LEVEL = 12, WINDOW_LOG = 23 };

static hic_status too_large(uint64_t limit_nbytes, hic_error *error) {
    return hic_fail(error, HIC_ERROR_LIMIT,
                    "the metadata is larger than the limit of %" PRIu64 " bytes", limit_nbytes);
}

static hic_status compress(hic_bytes *out, const hic_bytes *plain, hic_error *error) {
    const size_t bound = ZSTD_compressBound(plain->nbytes);
    uint8_t *room = hic_bytes_reserve(out, bound);
    ZSTD_CCtx *context = room && !plain->failed ? ZSTD_createCCtx() : NULL;
    if (!context)
        return hic_no_memory(error);
    ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, COMPRESSION_LEVEL);
    ZSTD_CCtx_setParameter(context, ZSTD_c_windowLog, WINDOW_LOG);
    ZSTD_CCtx_refPrefix(context, hic_metadata_phrases, sizeof hic_metadata_phrases - 1);
    const size_t nbytes = ZSTD_compress2(context, room, bound, plain->data, plain->nbytes);
    ZSTD_freeCCtx(context);
    if (ZSTD_isError(nbytes))
        return hic_no_memory(error);
    out->nbytes += nbytes;
    return HIC_OK;
}

void hic_put_items(hic_bytes *out, const hic_image *image) {
    for (uint32_t list = 0; list <= image->band_count; list++) {
        hic_put_varint(out, image->lists[list].count);
        for (size_t i = 0; i < image->lists[list].count; i++) {
            const hic_item *item = &image->lists[list].items[i];
            hic_put_string(out, item->domain);
            hic_put_string(out, item->key);
            hic_put_block(out, item->value, item->value_nbytes);
        }
    }
}

hic_status hic_put_metadata(hic_bytes *out, const hic_image *image, hic_error *error) {
    hic_bytes plain = {0};
    hic_put_items(&plain, image);
    uint64_t overhead_nbytes = 0;
    for (uint32_t list = 0; list <= image->band_count; list++)
        overhead_nbytes += image->lists[list].count * ITEM_OVERHEAD_NBYTES;
    const hic_status status = plain.nbytes + overhead_nbytes > HIC_DEFAULT_METADATA_NBYTES
                                  ? too_large(HIC_DEFAULT_METADATA_NBYTES, error)
                                  : compress(out, &plain, error);
    hic_bytes_free(&plain);
    return status;
}

/* Grows with the bytes that really come out, not with the size that the frame claims. */
static hic_status decompress(ZSTD_DCtx *context, hic_cursor chunk, uint64_t limit_nbytes,
                             hic_bytes *plain, hic_error *error) {
    ZSTD_DCtx_setParameter(context, ZSTD_d_windowLogMax, WINDOW_LOG);
    if (ZSTD_isError(
            ZSTD_DCtx_refPrefix(context, hic_metadata_phrases, sizeof hic_metadata_phrases - 1)))
        return hic_no_memory(error);
    ZSTD_inBuffer in = {chunk.next, chunk.left, 0};
    for (;;) {
        enum { STEP_NBYTES = 32 << 10 };
        ZSTD_outBuffer out = {hic_bytes_reserve(plain, STEP_NBYTES), STEP_NBYTES, 0};
        if (!out.dst)
            return hic_no_memory(error);
        const size_t pending = ZSTD_decompressStream(context, &out, &in);
        plain->nbytes += out.pos;
        if (ZSTD_getErrorCode(pending) == ZSTD_error_memory_allocation)
            return hic_no_memory(error);
        if (plain->nbytes > limit_nbytes)
            return too_large(limit_nbytes, error);
        if (pending == 0 && in.pos == in.size)
            return HIC_OK;
        if (pending == 0 || ZSTD_isError(pending) || (in.pos == in.size && out.pos < out.size))
            return hic_damaged(error, "bad metadata frame");
    }
}

static hic_status get_items(hic_cursor plain, uint64_t limit_nbytes, hic_image *image,
                            hic_error *error) {
    uint64_t cost_nbytes = plain.left;
    for (uint32_t list = 0; list <= image->band_count; list++)
        for (uint64_t left = hic_get_varint(&plain); left > 0; left--) {
            const char *domain = hic_get_string(&plain);
            const char *key = hic_get_string(&plain);
            const hic_cursor value = hic_get_block(&plain);
            if (plain.failed)
                return hic_damaged(error, "bad metadata item");
            cost_nbytes += ITEM_OVERHEAD_NBYTES;
            if (cost_nbytes > limit_nbytes)
                return too_large(limit_nbytes, error);
            const hic_item item = {domain, key, (const char *)value.next, value.left};
            HIC_TRY(hic_append_item(&image->lists[list], &item, error));
        }
    return plain.failed || plain.left ? hic_damaged(error, "bad metadata length") : HIC_OK;
}

hic_status hic_get_metadata(hic_cursor chunk, uint64_t limit_nbytes, hic_image *image,
                            hic_error *error) {
    if (!hic_is_zstd_frame(chunk))
        return hic_damaged(error, "bad metadata frame");
    ZSTD_DCtx *context = ZSTD_createDCtx();
    if (!context)
        return hic_no_memory(error);
    hic_bytes plain = {0};
    hic_status status = decompress(context, chunk, limit_nbytes, &plain, error);
    ZSTD_freeDCtx(context);
    if (status == HIC_OK)
        status = get_items(hic_cursor_on(plain.data, plain.nbytes), limit_nbytes, image, error);
    hic_bytes_free(&plain);
    return status;
}

#include "base/exact_sum.h"

#include <math.h>
#include <string.h>

#include "base/sizes.h"

enum { UNIT_EXPONENT = -1088, LIMB_COUNT = 70, SUM_NBYTES = 4 * LIMB_COUNT };

void hic_exact_add(hic_exact_sum *sum, double term) {
    if (!isfinite(term)) {
        sum->has_overflowed = true;
        return;
    }
    uint64_t bits = 0;
    memcpy(&bits, &term, sizeof bits);
    const int exponent = (int)(bits >> 52 & 0x7ff);
    const uint64_t mantissa = (bits & ((UINT64_C(1) << 52) - 1)) | (uint64_t)(exponent > 0) << 52;
    const unsigned position = (unsigned)(HIC_MAX(exponent, 1) - 1075 - UNIT_EXPONENT);
    const unsigned shift = position % 32;
    const int64_t digits[3] = {(uint32_t)(mantissa << shift), (uint32_t)(mantissa >> (32 - shift)),
                               (uint32_t)(mantissa >> (32 - shift) >> 32)};
    int64_t carry = 0;
    for (unsigned i = 0, at = position / 32; at < LIMB_COUNT && (i < 3 || carry); i++, at++) {
        const int64_t digit = i < 3 ? digits[i] : 0;
        carry += (int64_t)sum->limbs[at] + (term < 0 ? -digit : digit);
        sum->limbs[at] = (uint32_t)carry;
        carry >>= 32;
    }
}

void hic_exact_add_product(hic_exact_sum *sum, double a, double b) {
    const double rounded = a * b;
    hic_exact_add(sum, rounded);
    hic_exact_add(sum, fma(a, b, -rounded));
}

/* To subtract is to add the complement, and one. */
static void add_limbs(hic_exact_sum *sum, const hic_exact_sum *other, bool subtracts) {
    uint64_t carry = subtracts;
    for (int at = 0; at < LIMB_COUNT; at++) {
        carry += (uint64_t)sum->limbs[at] + (subtracts ? ~other->limbs[at] : other->limbs[at]);
        sum->limbs[at] = (uint32_t)carry;
        carry >>= 32;
    }
    sum->has_overflowed |= other->has_overflowed;
}

void hic_exact_add_sum(hic_exact_sum *sum, const hic_exact_sum *other) {
    add_limbs(sum, other, false);
}

void hic_exact_subtract_sum(hic_exact_sum *sum, const hic_exact_sum *other) {
    add_limbs(sum, other, true);
}

double hic_exact_value(const hic_exact_sum *sum) {
    if (sum->has_overflowed)
        return NAN;
    const bool is_negative = sum->limbs[LIMB_COUNT - 1] >> 31;
    double magnitude = 0;
    uint64_t carry = is_negative;
    for (int at = 0; at < LIMB_COUNT; at++) {
        carry += is_negative ? ~sum->limbs[at] : sum->limbs[at];
        if ((uint32_t)carry)
            magnitude += ldexp((uint32_t)carry, 32 * at + UNIT_EXPONENT);
        carry >>= 32;
    }
    return is_negative ? -magnitude : magnitude;
}

/* Stored as the count of low zero bytes, then the bytes up to the sign; or as an overflow. */
void hic_put_exact_sum(hic_bytes *bytes, const hic_exact_sum *sum) {
    const uint8_t *digits = (const uint8_t *)sum->limbs;
    size_t first = 0;
    size_t end = SUM_NBYTES;
    while (first < end - 1 && (digits[first] == 0 || sum->has_overflowed))
        first++;
    while (end > first + 1 && digits[end - 1] == (digits[end - 2] < 0x80 ? 0 : 0xff))
        end--;
    hic_put_varint(bytes, first);
    hic_put_block(bytes, digits + first, sum->has_overflowed ? 0 : end - first);
}

hic_exact_sum hic_get_exact_sum(hic_cursor *cursor) {
    const uint32_t first = hic_get_varint_up_to(cursor, SUM_NBYTES);
    const uint32_t nbytes = hic_get_varint_up_to(cursor, SUM_NBYTES - first);
    const uint8_t *stored = hic_get_bytes(cursor, nbytes);
    hic_exact_sum sum = {.has_overflowed = !stored || !nbytes};
    if (!sum.has_overflowed) {
        uint8_t *digits = (uint8_t *)sum.limbs;
        memset(digits + first, stored[nbytes - 1] < 0x80 ? 0 : 0xff, SUM_NBYTES - first);
        memcpy(digits + first, stored, nbytes);
    }
    return sum;
}

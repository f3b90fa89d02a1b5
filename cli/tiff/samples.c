#include "tiff/samples.h"

#include "support/window_iterator.h"

#include "support/errors.h"

#include <math.h>
#include <string.h>
#include <tiff.h>

/* Within a format, the smaller type comes first. */
static const tiff_samples whole_samples[] = {
    {SAMPLEFORMAT_UINT, 8, HIC_UINT8},
    {SAMPLEFORMAT_UINT, 16, HIC_UINT16},
    {SAMPLEFORMAT_UINT, 32, HIC_UINT32},
    {SAMPLEFORMAT_UINT, 64, HIC_UINT64},
    {SAMPLEFORMAT_INT, 8, HIC_INT8},
    {SAMPLEFORMAT_INT, 16, HIC_INT16},
    {SAMPLEFORMAT_INT, 32, HIC_INT32},
    {SAMPLEFORMAT_INT, 64, HIC_INT64},
    {SAMPLEFORMAT_IEEEFP, 32, HIC_FLOAT32},
    {SAMPLEFORMAT_IEEEFP, 64, HIC_FLOAT64},
    {SAMPLEFORMAT_COMPLEXINT, 32, HIC_CINT16},
    {SAMPLEFORMAT_COMPLEXINT, 64, HIC_CINT32},
    {SAMPLEFORMAT_COMPLEXIEEEFP, 64, HIC_CFLOAT32},
    {SAMPLEFORMAT_COMPLEXIEEEFP, 128, HIC_CFLOAT64},
};

static bool is_integer(uint16_t format) {
    return format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_INT;
}

bool tiff_samples_from_tags(uint16_t format, uint16_t bits, tiff_samples *samples) {
    if (format == SAMPLEFORMAT_VOID)
        format = SAMPLEFORMAT_UINT;
    const bool may_widen = (is_integer(format) && bits > 0) ||
                           (format == SAMPLEFORMAT_IEEEFP && (bits == 16 || bits == 24));
    for (size_t i = 0; i < COUNT_OF(whole_samples); i++) {
        const tiff_samples whole = whole_samples[i];
        if (whole.format == format && (bits == whole.bits || (may_widen && bits < whole.bits))) {
            *samples = (tiff_samples){format, bits, whole.type};
            return true;
        }
    }
    return false;
}

tiff_samples tiff_samples_for_type(hic_sample_type type, double bits) {
    tiff_samples whole = whole_samples[0], packed;
    for (size_t i = 0; i < COUNT_OF(whole_samples); i++)
        if (whole_samples[i].type == type)
            whole = whole_samples[i];
    const bool may_pack = is_integer(whole.format) && bits >= 1 && bits < whole.bits &&
                          tiff_samples_from_tags(whole.format, (uint16_t)bits, &packed) &&
                          packed.type == type;
    return may_pack ? packed : whole;
}

bool tiff_samples_are_packed(tiff_samples samples) {
    return samples.bits < 8 * hic_sample_nbytes(samples.type);
}

static void store_integer(uint8_t *to, size_t nbytes, uint64_t value) {
    if (nbytes == 1)
        *to = (uint8_t)value;
    else if (nbytes == 2)
        memcpy(to, &(uint16_t){(uint16_t)value}, 2);
    else if (nbytes == 4)
        memcpy(to, &(uint32_t){(uint32_t)value}, 4);
    else
        memcpy(to, &value, 8);
}

static uint64_t load_integer(const uint8_t *from, size_t nbytes) {
    union {
        uint16_t u16;
        uint32_t u32;
        uint64_t u64;
    } value;
    if (nbytes == 1)
        return *from;
    memcpy(&value, from, nbytes);
    return nbytes == 2 ? value.u16 : nbytes == 4 ? value.u32 : value.u64;
}

static uint64_t extend_sign(uint64_t value, unsigned bits) {
    const uint64_t sign = bits ? (uint64_t)1 << (bits - 1) : 0;
    return (value ^ sign) - sign;
}

/* The most significant bit comes first; as for GDAL, that holds for 24-bit integers too. */
static uint64_t get_bits(const uint8_t *row, uint64_t position, unsigned count) {
    uint64_t value = 0;
    while (count > 0) {
        const unsigned room = 8 - position % 8, taken = count < room ? count : room;
        value = value << taken | (row[position / 8] >> (room - taken) & ((1u << taken) - 1));
        position += taken;
        count -= taken;
    }
    return value;
}

static void put_bits(uint8_t *row, uint64_t position, unsigned count, uint64_t value) {
    while (count > 0) {
        const unsigned room = 8 - position % 8, taken = count < room ? count : room;
        count -= taken;
        row[position / 8] |= (value >> count & ((1u << taken) - 1)) << (room - taken);
        position += taken;
    }
}

/* The bits of the float that equals a 16 or 24-bit one, which libtiff gives in machine order. */
static uint32_t widen_float(const uint8_t *from, unsigned bits) {
    const unsigned exponent_bits = bits == 16 ? 5 : 7, fraction_bits = bits - 1 - exponent_bits;
    uint32_t narrow = 0;
    for (unsigned i = 0; i < bits / 8; i++)
        narrow = narrow << 8 | from[is_little_endian() ? bits / 8 - 1 - i : i];

    const uint32_t sign = narrow >> (bits - 1) << 31;
    const uint32_t fraction = narrow & ((1u << fraction_bits) - 1);
    const int top_exponent = (1 << exponent_bits) - 1, bias = top_exponent / 2;
    const int exponent = (int)(narrow >> fraction_bits) & top_exponent;
    if (exponent == 0) {
        const float subnormal = ldexpf((float)fraction, 1 - bias - (int)fraction_bits);
        return sign | (uint32_t)load_integer((const uint8_t *)&subnormal, sizeof subnormal);
    }
    const uint32_t wide_exponent = exponent == top_exponent ? 255 : exponent - bias + 127;
    return sign | wide_exponent << 23 | fraction << (23 - fraction_bits);
}

static void copy_samples(const uint8_t *from, size_t from_stride, uint8_t *to, size_t to_stride,
                         size_t count, size_t nbytes) {
    if (from_stride == nbytes && to_stride == nbytes)
        memcpy(to, from, count * nbytes);
    else if (nbytes == 1)
        for (size_t i = 0; i < count; i++)
            to[i * to_stride] = from[i * from_stride];
    else
        for (size_t i = 0; i < count; i++)
            memcpy(to + i * to_stride, from + i * from_stride, nbytes);
}

void tiff_unpack(tiff_samples samples, const uint8_t *row, size_t first, size_t count, uint8_t *to,
                 size_t stride) {
    const size_t nbytes = hic_sample_nbytes(samples.type);
    if (!tiff_samples_are_packed(samples)) {
        copy_samples(row + first * nbytes, nbytes, to, stride, count, nbytes);
        return;
    }
    for (uint64_t i = first; i < first + count; i++, to += stride) {
        const uint64_t position = i * samples.bits;
        uint64_t value = samples.format == SAMPLEFORMAT_IEEEFP
                             ? widen_float(row + position / 8, samples.bits)
                             : get_bits(row, position, samples.bits);
        if (samples.format == SAMPLEFORMAT_INT)
            value = extend_sign(value, samples.bits);
        store_integer(to, nbytes, value);
    }
}

bool tiff_pack(tiff_samples samples, const uint8_t *from, size_t stride, size_t count,
               uint8_t *row) {
    const size_t nbytes = hic_sample_nbytes(samples.type);
    if (!tiff_samples_are_packed(samples)) {
        copy_samples(from, stride, row, nbytes, count, nbytes);
        return true;
    }
    const bool is_signed = samples.format == SAMPLEFORMAT_INT;
    const uint64_t highest = ((uint64_t)1 << (samples.bits - is_signed)) - 1;
    bool all_fit = true;
    for (size_t i = 0; i < count; i++, from += stride) {
        uint64_t value = load_integer(from, nbytes);
        if (is_signed)
            value = extend_sign(value, 8 * nbytes);
        const bool is_negative = is_signed && value >> 63;
        if ((is_negative ? ~value : value) > highest) {
            value = is_negative ? ~highest : highest;
            all_fit = false;
        }
        put_bits(row, (uint64_t)i * samples.bits, samples.bits, value);
    }
    return all_fit;
}

any_sample nodata_sample(const hic_image *image, uint32_t band) {
    any_sample sample = {{0}};
    hic_nodata nodata;
    if (!hic_image_nodata(image, band, &nodata))
        return sample;
    const tiff_samples samples = tiff_samples_for_type(hic_image_sample_type(image), 0);
    const bool is_complex =
        samples.format == SAMPLEFORMAT_COMPLEXINT || samples.format == SAMPLEFORMAT_COMPLEXIEEEFP;
    const int bits = samples.bits >> is_complex;
    if (samples.type == HIC_FLOAT32 || samples.type == HIC_CFLOAT32) {
        nodata.real = (float)nodata.real;
    } else if (bits < 64 && !isnan(nodata.real)) {
        const double lowest = samples.format == SAMPLEFORMAT_UINT ? 0 : -ldexp(1, bits - 1);
        nodata.real = fmin(fmax(round(nodata.real), lowest), lowest + ldexp(1, bits) - 1);
    }
    hic_blank_sample(samples.type, &nodata, sample.bytes);
    return sample;
}

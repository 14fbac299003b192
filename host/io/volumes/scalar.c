#include "io/volumes/scalar.h"
#include "base/letter_case.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The readers and writers assume a little-endian host."
#endif

const char *const mw_scalar_names[] = {"uint8", "int8",   "uint16", "int16",   "float32", "uint32",
                                       "int32", "uint64", "int64",  "float64", "float16", NULL};

const char *mw_scalar_usual_name(const char *name) {
    static const char *const others[][2] = {{"uchar", "u8"},   {"char", "i8"},   {"ushort", "u16"},
                                            {"short", "i16"},  {"float", "f32"}, {"uint", "u32"},
                                            {"int", "i32"},    {"ulong", "u64"}, {"long", "i64"},
                                            {"double", "f64"}, {"half", "f16"}};
    for (size_t i = 0; mw_scalar_names[i]; i++) {
        if (mw_equal_any_case(name, others[i][0]) || mw_equal_any_case(name, others[i][1])) {
            return mw_scalar_names[i];
        }
    }
    return name;
}

size_t mw_scalar_size(mw_scalar scalar) {
    static const size_t sizes[] = {1, 1, 2, 2, 4, 4, 4, 8, 8, 8, 2};
    return sizes[scalar];
}

void mw_swap_bytes(void *values, size_t size, size_t count) {
    unsigned char *bytes = values;
    for (size_t i = 0; size > 1 && i < count; i++, bytes += size) {
        for (size_t low = 0, high = size - 1; low < high; low++, high--) {
            const unsigned char kept = bytes[low];
            bytes[low] = bytes[high];
            bytes[high] = kept;
        }
    }
}

/* Decodes an IEEE 754 half-precision float. */
static double half_value(uint16_t bits) {
    const int exponent = bits >> 10 & 31;
    const int fraction = bits & 1023;
    double magnitude = INFINITY;
    if (exponent == 0) {
        magnitude = ldexp(fraction, -24);
    } else if (exponent < 31) {
        magnitude = ldexp(1024 + fraction, exponent - 25);
    } else if (fraction != 0) {
        magnitude = NAN;
    }
    return bits >> 15 ? -magnitude : magnitude;
}

#define RETURN_AS(type)                                                                            \
    do {                                                                                           \
        type typed;                                                                                \
        memcpy(&typed, value, sizeof typed);                                                       \
        return (double)typed;                                                                      \
    } while (0)

double mw_scalar_value(const void *value, mw_scalar scalar) {
    switch (scalar) {
    case MW_UINT8:
        RETURN_AS(uint8_t);
    case MW_INT8:
        RETURN_AS(int8_t);
    case MW_UINT16:
        RETURN_AS(uint16_t);
    case MW_INT16:
        RETURN_AS(int16_t);
    case MW_FLOAT32:
        RETURN_AS(float);
    case MW_UINT32:
        RETURN_AS(uint32_t);
    case MW_INT32:
        RETURN_AS(int32_t);
    case MW_UINT64:
        RETURN_AS(uint64_t);
    case MW_INT64:
        RETURN_AS(int64_t);
    case MW_FLOAT64:
        RETURN_AS(double);
    default:
        return half_value((uint16_t)mw_scalar_value(value, MW_UINT16));
    }
}

const char *const mw_endian_names[] = {"little", "big", NULL};

/* A run goes on as long as each byte equals the one a value earlier. */
size_t mw_count_equal(const void *values, size_t size, size_t count) {
    const char *bytes = values;
    const size_t last = (count - 1) * size;
    size_t same = 0;
    while (same + 8 <= last && memcmp(bytes + same, bytes + same + size, 8) == 0) {
        same += 8;
    }
    while (same < last && bytes[same] == bytes[same + size]) {
        same++;
    }
    return same / size + 1;
}

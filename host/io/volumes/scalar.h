/* The types of number that volume files store. */
#ifndef MW_IO_VOLUMES_SCALAR_H
#define MW_IO_VOLUMES_SCALAR_H

#include <stddef.h>

/* The first five match mw_sample_type. */
typedef enum mw_scalar {
    MW_UINT8,
    MW_INT8,
    MW_UINT16,
    MW_INT16,
    MW_FLOAT32,
    MW_UINT32,
    MW_INT32,
    MW_UINT64,
    MW_INT64,
    MW_FLOAT64,
    MW_FLOAT16
} mw_scalar;

/* Their names, in the enum's order, ending with NULL. */
extern const char *const mw_scalar_names[];

/* "little", "big" and NULL. */
extern const char *const mw_endian_names[];

/* Turns another name for a type, such as "ushort" or "f32", into ours. Returns any other word
 * as it is. */
const char *mw_scalar_usual_name(const char *name);

size_t mw_scalar_size(mw_scalar scalar);

/* Reverses the bytes of each of `count` values. */
void mw_swap_bytes(void *values, size_t size, size_t count);

/* Returns how many of `count` values, from the first on, have the same bytes as the first. */
size_t mw_count_equal(const void *values, size_t size, size_t count);

/* Reads a value at any alignment. */
double mw_scalar_value(const void *value, mw_scalar scalar);

#endif

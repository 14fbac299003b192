/* An allocator for ranges of a buffer. */
#ifndef MW_TERRAIN_HEAP_H
#define MW_TERRAIN_HEAP_H

#include <stdint.h>

#include "base/list.h"

enum {
    MW_HEAP_CLASSES = 80
};

/* Ranges come in size classes about a quarter apart. A freed range is reused for the next of
 * its class. */
typedef struct mw_heap {
    size_t top;
    mw_list unused[MW_HEAP_CLASSES];
    size_t made[MW_HEAP_CLASSES]; /* Each list has room for all the ranges of its class. */
} mw_heap;

/* A range with no room is none. */
typedef struct mw_heap_range {
    uint32_t first, room;
} mw_heap_range;

/* Exchanges a range for one that just holds `count` items, unless it is of that class already. A
 * count of 0 frees it, which cannot fail. */
mw_status mw_heap_resize(mw_heap *heap, mw_heap_range *range, size_t count, mw_error *error);

void mw_heap_release(mw_heap *heap);

#endif

#include "systems/terrain/heap.h"
#include "base/error.h"

#include <stdlib.h>

static size_t class_size(size_t rank) {
    return (64 + 16 * (rank % 4)) << (rank / 4);
}

static size_t class_of(size_t count) {
    size_t rank = 0;
    while (class_size(rank) < count) {
        rank += 1;
    }
    return rank;
}

static mw_status take(mw_heap *heap, size_t count, mw_heap_range *range, mw_error *error) {
    const size_t rank = class_of(count);
    const size_t room = class_size(rank);
    if (rank >= MW_HEAP_CLASSES || heap->top + room > UINT32_MAX) {
        return MW_FAIL(error, MW_ERROR_MEMORY,
                       "the terrain's mesh is too large for 32-bit indices");
    }

    mw_list *unused = &heap->unused[rank];
    if (unused->count > 0) {
        *range = (mw_heap_range){((uint32_t *)unused->items)[--unused->count], (uint32_t)room};
        return MW_OK;
    }
    MW_TRY(mw_list_reserve(unused, heap->made[rank] + 1, sizeof(uint32_t), error));
    *range = (mw_heap_range){(uint32_t)heap->top, (uint32_t)room};
    heap->made[rank]++;
    heap->top += room;
    return MW_OK;
}

mw_status mw_heap_resize(mw_heap *heap, mw_heap_range *range, size_t count, mw_error *error) {
    if (count > 0 && class_size(class_of(count)) == range->room) {
        return MW_OK;
    }

    mw_heap_range taken = {0, 0};
    if (count > 0) {
        MW_TRY(take(heap, count, &taken, error));
    }
    if (range->room > 0) {
        mw_list *unused = &heap->unused[class_of(range->room)];
        ((uint32_t *)unused->items)[unused->count++] = range->first;
    }
    *range = taken;
    return MW_OK;
}

void mw_heap_release(mw_heap *heap) {
    for (size_t i = 0; i < MW_HEAP_CLASSES; i++) {
        free(heap->unused[i].items);
    }
}

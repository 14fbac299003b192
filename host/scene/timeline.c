#include "scene/timeline.h"

#include <stdlib.h>

/* Orders pointers to the items' times. */
static int compare_times(const void *first, const void *second) {
    const double *a = *(const void *const *)first;
    const double *b = *(const void *const *)second;
    return *a != *b ? (*a < *b ? -1 : 1) : (a > b) - (a < b);
}

mw_status mw_timeline_sort(mw_timeline *timeline, mw_error *error) {
    timeline->order = calloc(timeline->count + 1, sizeof(const void *));
    if (!timeline->order) {
        return MW_OUT_OF_MEMORY(error);
    }

    for (size_t i = 0; i < timeline->count; i++) {
        timeline->order[i] = timeline->items + i * timeline->item_size + timeline->time_offset;
    }
    qsort(timeline->order, timeline->count, sizeof(const void *), compare_times);
    return MW_OK;
}

const void *mw_timeline_next(mw_timeline *timeline) {
    /* The slack is for a step typed as 0.0166666, as in mw_scene_steps_until(). */
    const double *time = timeline->order[timeline->done];
    if (!time || *time * (1 - 1e-4) > timeline->clock) {
        return NULL;
    }
    timeline->done++;
    return (const char *)time - timeline->time_offset;
}

/* Things that an object does at set times, in the order of their times and then of their list. */
#ifndef MW_SCENE_TIMELINE_H
#define MW_SCENE_TIMELINE_H

#include "compute/error.h"

#include <stddef.h>

typedef struct mw_timeline {
    const char *items; /* Each has a double, its time, at `time_offset`. */
    size_t count, item_size, time_offset;
    const void **order; /* To free(). */
    size_t done;
    double clock;
} mw_timeline;

/* Call once the first four are set. */
mw_status mw_timeline_sort(mw_timeline *timeline, mw_error *error);

/* The next item whose time the clock has reached, or NULL. */
const void *mw_timeline_next(mw_timeline *timeline);

#endif

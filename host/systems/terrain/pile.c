/* Piling loose material on the ground. Each point's volume is spread over the columns around it
 * by a cubic B-spline, and lifts the field in those columns from well under the point to well
 * over it. Moving a surface up adds exactly the height times the column's area, whatever its
 * slope. */
#include "device/buffer.h"
#include "systems/terrain/bricks.h"
#include "systems/terrain/chunks.h"
#include "systems/terrain/edit.h"
#include "systems/terrain/state.h"

#include <stdlib.h>
#include <string.h>

enum {
    BAND = 4,      /* Voxels: as far as the field is not flat. */
    MAX_PASSES = 4 /* A pass lifts by at most a voxel. */
};

typedef struct deposit {
    mw_terrain *terrain;
    uint32_t *job_of_page; /* One more than its number; 0 for none. */
    mw_list jobs, lifts;
} deposit;

/* The lifts of the brick that holds a sample. They move when another brick is added. Until
 * sum_upward(), each is only the change from the sample below. */
static mw_status find_lifts(deposit *pile, const int at[3], float **lifts) {
    const size_t brick_bytes = BRICK_SAMPLES * sizeof(float);
    uint32_t *job = &pile->job_of_page[mw_terrain_page_at(pile->terrain, at)];
    if (*job == 0) {
        const mw_brick_job added = {
            .corner = {at[0] / BRICK * BRICK, at[1] / BRICK * BRICK, at[2] / BRICK * BRICK}};
        MW_TRY(mw_list_reserve(&pile->lifts, pile->jobs.count + 1, brick_bytes,
                               &pile->terrain->context->error));
        memset((char *)pile->lifts.items + pile->jobs.count * brick_bytes, 0, brick_bytes);
        MW_TRY(mw_list_append(&pile->jobs, &added, sizeof added, &pile->terrain->context->error));
        *job = (uint32_t)pile->jobs.count;
    }
    *lifts = (float *)pile->lifts.items + (size_t)(*job - 1) * BRICK_SAMPLES;
    return MW_OK;
}

/* The last sample of a range that lies in the same brick as its first. */
static int end_in_brick(int first, int last) {
    return (first | (BRICK - 1)) < last ? first | (BRICK - 1) : last;
}

/* Adds `sign` times the columns to one level of a brick, from the sample `at` on. */
static inline void add_to_level(float *level, const mw_region *region, const int at[3], float sign,
                                float columns[4][4]) {
    const int width = end_in_brick(at[0], region->high[0]) - at[0] + 1;
    for (int z = at[2]; z <= end_in_brick(at[2], region->high[2]); z++) {
        const float *added = &columns[z - region->low[2]][at[0] - region->low[0]];
        float *row = level + (size_t)z % BRICK * BRICK * BRICK + (size_t)at[0] % BRICK;
        if (width == 4) { /* The usual case is one vector. */
            const float sums[4] = {row[0] + sign * added[0], row[1] + sign * added[1],
                                   row[2] + sign * added[2], row[3] + sign * added[3]};
            memcpy(row, sums, sizeof sums);
            continue;
        }
        for (int i = 0; i < width; i++) {
            row[i] += sign * added[i];
        }
    }
}

/* Adds what falls in one brick, from the sample `at` on. `columns` start at the region's corner. */
static mw_status add_lifts(deposit *pile, const mw_region *region, const int at[3],
                           float columns[4][4]) {
    float *lifts = NULL;
    MW_TRY(find_lifts(pile, at, &lifts));
    add_to_level(lifts + (size_t)at[1] % BRICK * BRICK, region, at, 1, columns);

    const int above = region->high[1] + 1;
    if (above / BRICK == at[1] / BRICK) {
        add_to_level(lifts + (size_t)above % BRICK * BRICK, region, at, -1, columns);
    }
    return MW_OK;
}

/* The weights of the four samples from `first` on. That is one before the place's cell, unless the
 * cell is the terrain's first. */
static void find_weights(double place, int first, float weights[4]) {
    const int cell = (int)place;
    const float t = (float)(place - cell);
    const float s = 1 - t;
    const float all[5] = {s * s * s / 6, 2.0f / 3 - t * t * (1 - t / 2),
                          2.0f / 3 - s * s * (1 - s / 2), t * t * t / 6, 0};
    memcpy(weights, all + (first == cell), 4 * sizeof(float));
}

/* `height` is the volume over one column's area, in voxels. */
static mw_status spread(deposit *pile, const float point[3], float height) {
    const mw_terrain_def *def = &pile->terrain->def;
    double place[3];
    mw_region region;
    int *low = region.low;
    int *high = region.high;
    for (int axis = 0; axis < 3; axis++) {
        place[axis] = ((double)point[axis] - def->origin[axis]) / def->voxel;
        if (!(place[axis] >= 0 && place[axis] <= def->size[axis] + (axis == 1))) {
            return MW_OK;
        }
        const int first = (int)place[axis] - (axis == 1 ? BAND : 1);
        const int last = (int)place[axis] + (axis == 1 ? BAND + MAX_PASSES : 2);
        low[axis] = first > 0 ? first : 0;
        high[axis] = last < def->size[axis] ? last : def->size[axis];
    }

    float across[4];
    float along[4];
    float columns[4][4];
    find_weights(place[0], low[0], across);
    find_weights(place[2], low[2], along);
    for (int k = 0; k < 4; k++) {
        for (int i = 0; i < 4; i++) {
            const float lift = height * across[i] * along[k];
            columns[k][i] = lift < MAX_PASSES ? lift : MAX_PASSES;
        }
    }

    for (int z = low[2]; z <= high[2]; z = end_in_brick(z, high[2]) + 1) {
        for (int x = low[0]; x <= high[0]; x = end_in_brick(x, high[0]) + 1) {
            for (int y = low[1]; y <= high[1]; y = end_in_brick(y, high[1]) + 1) {
                MW_TRY(add_lifts(pile, &region, (const int[]){x, y, z}, columns));
            }
        }
    }
    return MW_OK;
}

/* Turns the changes into the lifts themselves, and returns the highest. */
static float sum_upward(const deposit *pile, float *restrict lifts) {
    float highest[BRICK] = {0};
    const float *restrict changes = pile->lifts.items;
    for (size_t slice = 0; slice < pile->jobs.count * BRICK; slice++) {
        float sums[BRICK] = {0};
        for (int y = 0; y < BRICK; y++, changes += BRICK, lifts += BRICK) {

            for (int x = 0; x < BRICK; x++) {
                sums[x] += changes[x];
                lifts[x] = sums[x];
                highest[x] = sums[x] > highest[x] ? sums[x] : highest[x];
            }
        }
    }

    for (int x = 1; x < BRICK; x++) {
        highest[0] = fmaxf(highest[0], highest[x]);
    }
    return highest[0];
}

static mw_status raise_ground(deposit *pile, const float *points, size_t count, float volume) {
    mw_terrain *terrain = pile->terrain;
    const double voxel = terrain->def.voxel;
    const float height = (float)fmin(volume / (voxel * voxel * voxel), 1e6);
    for (size_t i = 0; i < count; i++) {
        MW_TRY(spread(pile, points + 3 * i, height));
    }

    void *lifts = NULL;
    const size_t size = pile->jobs.count * BRICK_SAMPLES * sizeof(float);
    if (size == 0) {
        return MW_OK;
    }
    MW_TRY(mw_buffer_reserve(terrain->context, &terrain->raw, size));
    MW_TRY(mw_buffer_map(terrain->context, &terrain->raw, 0, size, MW_ACCESS_WRITE, &lifts));
    const float passes = fminf(ceilf(sum_upward(pile, lifts)), MAX_PASSES);
    MW_TRY(mw_buffer_unmap(terrain->context, &terrain->raw, lifts));

    for (int pass = 0; pass < (int)passes; pass++) {
        MW_TRY(mw_terrain_lift(terrain, 1 / passes, &pile->jobs));
    }
    return MW_OK;
}

mw_status mw_terrain_pile(mw_terrain *terrain, const float *points, size_t count, float volume) {
    if (!terrain || (count > 0 && !points)) {
        return mw_refuse_null(terrain ? terrain->context : NULL, __func__);
    }
    if (!(volume >= 0 && volume <= 1e6f)) {
        return MW_FAIL(&terrain->context->error, MW_ERROR_ARGUMENT,
                       "volume: %g is not between 0 and 1000000 m³", volume);
    }

    deposit pile = {.terrain = terrain,
                    .job_of_page = calloc(terrain->page_count, sizeof(uint32_t))};
    if (!pile.job_of_page) {
        return MW_OUT_OF_MEMORY(&terrain->context->error);
    }

    const mw_status status = raise_ground(&pile, points, count, volume);
    free(pile.job_of_page);
    free(pile.jobs.items);
    free(pile.lifts.items);
    MW_TRY(status);
    return mw_terrain_remesh(terrain);
}

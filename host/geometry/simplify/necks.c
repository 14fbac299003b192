#include "geometry/simplify/necks.h"

/* How far a tip is drawn back from the loop's middle, toward the middle of its own neighbours. */
#define RETREAT 0.25

/* One side of the loop. */
typedef struct stump {
    uint32_t tip; /* One of the loop's vertices, which is used again. */
    uint32_t ring[MW_MAX_PATCH];
    int count;
} stump;

static int find_triangle(const mw_fan *fan, uint32_t next) {
    for (int i = 0; i < fan->count; i++) {
        if (fan->nexts[i] == next) {
            return i;
        }
    }
    return -1;
}

static bool is_in_ring(const stump *side, uint32_t vertex) {
    for (int i = 0; i < side->count; i++) {
        if (side->ring[i] == vertex) {
            return true;
        }
    }
    return false;
}

/* Takes a fan's triangles from its edge to `start` until its edge to `end`. The first lies on the
 * loop, and goes; so does the last, as the first of the fan at `end`. */
static bool add_sector(const mw_simplifier *work, const mw_fan *fan, uint32_t start, uint32_t end,
                       stump *side, mw_patch *patch) {
    int i = find_triangle(fan, start);
    if (i < 0 || fan->lasts[i] == end) {
        return false;
    }
    mw_patch_add(patch, work->mesh, fan->triangles[i], fan->vertex, MW_REMOVED);

    for (i = find_triangle(fan, fan->lasts[i]); i >= 0 && fan->lasts[i] != end;
         i = find_triangle(fan, fan->lasts[i])) {
        if (is_in_ring(side, fan->nexts[i])) {
            return false;
        }
        side->ring[side->count++] = fan->nexts[i];
        mw_patch_add(patch, work->mesh, fan->triangles[i], fan->vertex, side->tip);
    }
    return i >= 0;
}

static mw_vec mean_of(const mw_simplifier *work, const uint32_t *vertices, int count) {
    mw_vec sum = {0, 0, 0};
    for (int i = 0; i < count; i++) {
        sum = mw_add(sum, mw_simplifier_position(work, vertices[i]));
    }
    return mw_scale(sum, 1.0 / count);
}

static float *position_of(const mw_simplifier *work, const stump *side) {
    return work->mesh->positions + 3 * (size_t)side->tip;
}

/* A tip keeps the quadric of its old vertex. */
static bool move_tips(mw_simplifier *work, const stump sides[2], mw_vec middle,
                      const mw_patch *patch) {
    mw_vec before[2];
    for (int s = 0; s < 2; s++) {
        before[s] = mw_simplifier_position(work, sides[s].tip);
        mw_vec_store(mw_lerp(middle, mean_of(work, sides[s].ring, sides[s].count), RETREAT),
                     position_of(work, &sides[s]));
    }

    const bool is_done = mw_patch_apply(work, patch);
    for (int s = 0; s < 2 && !is_done; s++) {
        mw_vec_store(before[s], position_of(work, &sides[s]));
    }
    return is_done;
}

static void find_normal(const mw_simplifier *work, const stump *side, const mw_patch *patch) {
    mw_vec sum = {0, 0, 0};
    for (int i = 0; i < patch->count; i++) {
        const uint32_t *corners = patch->corners[i];
        if (corners[0] == side->tip || corners[1] == side->tip || corners[2] == side->tip) {
            sum = mw_add(sum, mw_area_normal(mw_simplifier_position(work, corners[0]),
                                             mw_simplifier_position(work, corners[1]),
                                             mw_simplifier_position(work, corners[2])));
        }
    }
    if (mw_length(sum) > 0) {
        mw_vec_store(mw_normalize(sum), work->mesh->normals + 3 * (size_t)side->tip);
    }
}

bool mw_cut_neck(mw_simplifier *work, const mw_fan *first, const mw_fan *second, uint32_t third) {
    mw_fan last;
    if (!mw_fan_gather(work, third, &last) ||
        first->seam_count + second->seam_count + last.seam_count > 0) {
        return false;
    }

    const mw_fan *fans[3] = {first, second, &last};
    const uint32_t loop[3] = {first->vertex, second->vertex, third};
    stump sides[2] = {{.tip = loop[0]}, {.tip = loop[1]}};
    mw_patch patch;
    patch.count = 0;
    for (int i = 0; i < 3; i++) {
        const uint32_t ahead = loop[(i + 1) % 3];
        const uint32_t behind = loop[(i + 2) % 3];
        if (!add_sector(work, fans[i], ahead, behind, &sides[0], &patch) ||
            !add_sector(work, fans[i], behind, ahead, &sides[1], &patch)) {
            return false;
        }
    }
    if (sides[0].count < 3 || sides[1].count < 3 ||
        !move_tips(work, sides, mean_of(work, loop, 3), &patch)) {
        return false;
    }

    find_normal(work, &sides[0], &patch);
    find_normal(work, &sides[1], &patch);
    work->is_locked[loop[0]] = work->is_locked[loop[1]] = work->is_locked[loop[2]] = true;
    return true;
}

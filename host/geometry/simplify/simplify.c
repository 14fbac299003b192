/*
 * Edge collapse by quadric error (Garland and Heckbert, 1997).
 *
 * Each pass prices every vertex's cheapest move, and then makes the cheapest of those, at most one
 * at each vertex. A move is made only if the mesh stays valid; state.h has that check.
 */
#include "geometry/simplify/simplify.h"

#include "base/error.h"
#include "geometry/measure.h"
#include "geometry/simplify/collapse.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* How much a seam holds on to its place, and how much a long move costs even on a flat. */
#define SEAM_WEIGHT 10
#define LENGTH_WEIGHT 1e-5

/* A pass tries this part of the vertices at most, and this part at least. */
#define LARGEST_PASS 0.4
#define SMALLEST_PASS 0.01

enum {
    PRICE_SHIFT = 19, /* Prices are sorted by the bits of a float above these. */
    PRICE_CLASSES = 1 << (31 - PRICE_SHIFT),
    TIERS = 4, /* A pass goes through the vertices in order, once for each tier of prices. */
    MAX_PASSES = 200
};

static void add_triangles(const mw_simplifier *work) {
    const mw_mesh *mesh = work->mesh;
    for (const uint32_t *corners = mesh->indices;
         corners < mesh->indices + 3 * mesh->triangle_count; corners += 3) {
        const mw_vec normal = mw_cross(mw_simplifier_offset(work, corners[0], corners[1]),
                                       mw_simplifier_offset(work, corners[0], corners[2]));
        for (int i = 0; i < 3; i++) {
            mw_quadric_add_plane(&work->quadrics[corners[i]], mw_normalize(normal),
                                 mw_length(normal));
        }
    }
}

/* A seam is held by a plane that stands upright on each of its triangles. */
static void add_seams(const mw_simplifier *work, const mw_fan *fan) {
    for (int i = 0; i < 2 * fan->count; i++) {
        const uint32_t ends[2] = {fan->nexts[i / 2], fan->lasts[i / 2]};
        if (mw_fan_edge_triangles(fan, ends[i % 2]) == 2) {
            continue;
        }
        const mw_vec edge = mw_simplifier_offset(work, fan->vertex, ends[i % 2]);
        const mw_vec other = mw_simplifier_offset(work, fan->vertex, ends[1 - i % 2]);
        mw_quadric_add_plane(&work->quadrics[fan->vertex],
                             mw_normalize(mw_tangent(other, mw_normalize(edge))),
                             SEAM_WEIGHT * mw_dot(edge, edge));
    }
}

static void make_quadrics(const mw_simplifier *work) {
    add_triangles(work);
    for (uint32_t vertex = 0; vertex < work->mesh->vertex_count; vertex++) {
        mw_fan fan;
        if (mw_fan_gather(work, vertex, &fan) && fan.seam_count > 0) {
            add_seams(work, &fan);
        }
        work->refused[vertex] = -1;
    }
}

/* A vertex of a seam can only move along it, and one where seams meet not at all. Such a move, and
 * one that was refused, has an infinite price. */
static float price_move(const mw_simplifier *work, const mw_fan *fan, int neighbour) {
    if (fan->seam_count != 0 && (fan->seam_count != 2 || fan->edge_triangles[neighbour] == 2)) {
        return INFINITY;
    }
    const mw_quadric *own = &work->quadrics[fan->vertex];
    const mw_vec move = mw_simplifier_offset(work, fan->vertex, fan->neighbours[neighbour]);
    const float price = (float)(fabs(mw_quadric_value(own, move)) +
                                LENGTH_WEIGHT * mw_quadric_weight(own) * mw_dot(move, move));
    return price > work->refused[fan->vertex] ? price : INFINITY;
}

static uint16_t class_of(float price) {
    uint32_t bits = 0;
    memcpy(&bits, &price, sizeof bits);
    return (uint16_t)(bits >> PRICE_SHIFT);
}

static uint16_t price_vertex(const mw_simplifier *work, uint32_t vertex) {
    float cheapest = INFINITY;
    mw_fan fan;
    const bool can_move = mw_fan_gather(work, vertex, &fan);
    for (int i = 0; can_move && i < fan.neighbour_count; i++) {
        const float price = price_move(work, &fan, i);
        cheapest = price < cheapest ? price : cheapest;
    }
    return class_of(cheapest);
}

/* Tries the vertex's moves up to a class of price, the cheapest first. It stops at a locked
 * neighbour, since the next pass may allow that move. */
static void try_vertex(mw_simplifier *work, uint32_t vertex, int dearest) {
    mw_fan fan;
    if (!mw_fan_gather(work, vertex, &fan) || fan.count == 0) {
        return;
    }

    float prices[MW_MAX_FAN] = {0};
    for (int i = 0; i < fan.neighbour_count; i++) {
        prices[i] = price_move(work, &fan, i);
    }
    for (;;) {
        int best = 0;
        for (int i = 1; i < fan.neighbour_count; i++) {
            best = prices[i] < prices[best] ? i : best;
        }
        if (class_of(prices[best]) > dearest || work->is_locked[fan.neighbours[best]] ||
            mw_collapse_edge(work, &fan, fan.neighbours[best])) {
            return;
        }
        work->refused[vertex] = prices[best];
        prices[best] = INFINITY;
    }
}

/* Gives the dearest class of each tier. Returns false if no vertex can move. */
static bool plan_pass(const mw_simplifier *work, size_t wanted, uint16_t *classes,
                      int limits[TIERS]) {
    size_t counts[PRICE_CLASSES] = {0};
    size_t movable = 0;
    for (uint32_t vertex = 0; vertex < work->mesh->vertex_count; vertex++) {
        classes[vertex] = price_vertex(work, vertex);
        counts[classes[vertex]]++;
        movable += classes[vertex] < class_of(INFINITY);
    }

    const double vertices = (double)work->triangles_left / 2;
    const double needed = (double)(work->triangles_left - wanted);
    const double tried =
        fmin(mw_clamp(needed, SMALLEST_PASS * vertices + 1, LARGEST_PASS * vertices + 1),
             (double)movable);
    double sum = 0;
    for (int tier = 0, next = 0; tier < TIERS; tier++) {
        while (sum < tried * (tier + 1) / TIERS) {
            sum += (double)counts[next++];
        }
        limits[tier] = next - 1;
    }
    return movable > 0;
}

static void make_moves(mw_simplifier *work, size_t wanted, const uint16_t *classes,
                       const int limits[TIERS]) {
    for (int tier = 0, cheaper = -1; tier < TIERS; cheaper = limits[tier++]) {
        for (uint32_t vertex = 0;
             vertex < work->mesh->vertex_count && work->triangles_left > wanted; vertex++) {
            if (classes[vertex] > cheaper && classes[vertex] <= limits[tier]) {
                try_vertex(work, vertex, limits[TIERS - 1]);
            }
        }
    }
}

static void drop_removed(mw_mesh *mesh) {
    size_t count = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        if (mesh->indices[3 * t] != MW_REMOVED) {
            mw_mesh_move_triangle(mesh, t, count++);
        }
    }
    mesh->triangle_count = count;
}

static mw_status run_passes(mw_simplifier *work, size_t wanted, uint16_t *classes,
                            mw_error *error) {
    mw_mesh *mesh = work->mesh;
    for (int pass = 0; pass < MAX_PASSES && work->triangles_left > wanted; pass++) {
        memset(work->is_locked, 0, mesh->vertex_count * sizeof *work->is_locked);
        mw_corners_release(&work->corners);
        MW_TRY(mw_corners_build(mesh->indices, mesh->triangle_count, mesh->vertex_count,
                                &work->corners, error));
        MW_TRY(mw_box_tree_build(&work->tree, mesh, error));
        if (pass == 0) {
            make_quadrics(work);
        }

        int limits[TIERS];
        if (!plan_pass(work, wanted, classes, limits)) {
            break;
        }
        make_moves(work, wanted, classes, limits);
        drop_removed(mesh);
    }
    return mw_mesh_compact(mesh, error);
}

mw_status mw_mesh_simplify(mw_mesh *mesh, double ratio, mw_error *error) {
    if (mesh->triangle_count > INT32_MAX / 3) {
        return MW_FAIL(error, MW_ERROR_MEMORY, "%s triangles are too many to simplify",
                       mw_grouped(mesh->triangle_count).text);
    }
    MW_TRY(mw_sort_triangles_in_space(mesh, error));

    const size_t room = mesh->vertex_count + 1;
    const double count = (double)mesh->triangle_count;
    mw_simplifier work = {.mesh = mesh,
                          .triangles_left = mesh->triangle_count,
                          .scale = sqrt(count / fmax(mw_mesh_find_sizes(mesh).area, DBL_MIN)),
                          .quadrics = calloc(room, sizeof *work.quadrics),
                          .refused = calloc(room, sizeof *work.refused),
                          .is_locked = calloc(room, sizeof *work.is_locked)};
    uint16_t *classes = calloc(room, sizeof *classes);

    mw_status status = MW_OK;
    if (work.quadrics && work.refused && work.is_locked && classes) {
        status = run_passes(&work, (size_t)ceil(ratio * count), classes, error);
    } else {
        status = MW_OUT_OF_MEMORY(error);
    }

    mw_corners_release(&work.corners);
    mw_box_tree_release(&work.tree);
    free(work.quadrics);
    free(work.refused);
    free(work.is_locked);
    free(classes);
    return status;
}

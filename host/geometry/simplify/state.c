#include "geometry/simplify/state.h"

#include "geometry/crossing.h"

#include <string.h>

/* The cosine of the most that a triangle may turn in one change. */
#define MOST_TURN 0.1

/* A triangle's height must be this part of its longest edge, unless it gains area. */
#define THINNEST 0.01

static bool add_neighbour(mw_fan *fan, uint32_t vertex) {
    int i = 0;
    while (i < fan->neighbour_count && fan->neighbours[i] != vertex) {
        i++;
    }
    if (i == MW_MAX_FAN) {
        return false;
    }

    if (i == fan->neighbour_count) {
        fan->neighbours[fan->neighbour_count++] = vertex;
        fan->edge_triangles[i] = 0;
    }
    fan->edge_triangles[i]++;
    return true;
}

bool mw_fan_gather(const mw_simplifier *work, uint32_t vertex, mw_fan *fan) {
    const uint32_t *indices = work->mesh->indices;
    const uint32_t *starts = work->corners.starts;
    fan->vertex = vertex;
    fan->count = fan->neighbour_count = fan->seam_count = 0;
    if (work->is_locked[vertex] || starts[vertex + 1] - starts[vertex] > MW_MAX_FAN) {
        return false;
    }

    for (size_t i = starts[vertex]; i < starts[vertex + 1]; i++) {
        const uint32_t corner = work->corners.corners[i];
        if (indices[corner - corner % 3] == MW_REMOVED) {
            continue;
        }
        const int own = fan->count++;
        fan->triangles[own] = corner / 3;
        fan->nexts[own] = indices[mw_next_corner(corner)];
        fan->lasts[own] = indices[mw_previous_corner(corner)];
        if (!add_neighbour(fan, fan->nexts[own]) || !add_neighbour(fan, fan->lasts[own])) {
            return false;
        }
    }

    for (int i = 0; i < fan->neighbour_count; i++) {
        fan->seam_count += fan->edge_triangles[i] != 2;
    }
    return true;
}

int mw_fan_edge_triangles(const mw_fan *fan, uint32_t other) {
    for (int i = 0; i < fan->neighbour_count; i++) {
        if (fan->neighbours[i] == other) {
            return fan->edge_triangles[i];
        }
    }
    return 0;
}

static void load_corners(const mw_mesh *mesh, const uint32_t vertices[3], mw_vec corners[3]) {
    for (int i = 0; i < 3; i++) {
        corners[i] = mw_vec_load(mesh->positions + 3 * (size_t)vertices[i]);
    }
}

void mw_patch_add(mw_patch *patch, const mw_mesh *mesh, uint32_t triangle, uint32_t from,
                  uint32_t to) {
    const int own = patch->count++;
    const uint32_t *before = mesh->indices + 3 * (size_t)triangle;
    mw_vec corners[3];
    load_corners(mesh, before, corners);
    patch->triangles[own] = triangle;
    patch->normals[own] = mw_area_normal(corners[0], corners[1], corners[2]);

    for (int i = 0; i < 3; i++) {
        patch->corners[own][i] = before[i] == from || to == MW_REMOVED ? to : before[i];
    }
}

static bool is_well_shaped(const mw_mesh *mesh, const uint32_t vertices[3], mw_vec before) {
    mw_vec corners[3];
    load_corners(mesh, vertices, corners);
    double longest = 0; /* Squared. */
    for (int i = 0; i < 3; i++) {
        const mw_vec edge = mw_subtract(corners[(i + 1) % 3], corners[i]);
        longest = mw_dot(edge, edge) > longest ? mw_dot(edge, edge) : longest;
    }

    const mw_vec normal = mw_area_normal(corners[0], corners[1], corners[2]);
    const double area = mw_length(normal);
    const double old_area = mw_length(before);
    return mw_dot(normal, before) > MOST_TURN * area * old_area &&
           (area > THINNEST * longest || area > old_area);
}

/* The triangles that a patch would make. */
typedef struct new_facets {
    const mw_mesh *mesh;
    const mw_patch *patch;
    int count;
    mw_facet facets[MW_MAX_PATCH];
    mw_box boxes[MW_MAX_PATCH];
} new_facets;

static bool crosses_none(const new_facets *made, const uint32_t *vertices, const mw_box *box) {
    int near[MW_MAX_PATCH];
    int count = 0;
    for (int i = 0; i < made->count; i++) {
        near[count] = i;
        count += mw_boxes_touch(&made->boxes[i], box) ? 1 : 0;
    }

    for (int i = 0; i < count; i++) {
        if (mw_facet_crosses(&made->facets[near[i]], made->mesh, vertices)) {
            return false;
        }
    }
    return true;
}

static bool leaves_room(void *visitor, uint32_t triangle, const mw_box *box) {
    const new_facets *made = visitor;
    bool is_replaced = false;
    for (int i = 0; i < made->patch->count; i++) {
        is_replaced |= made->patch->triangles[i] == triangle;
    }
    return is_replaced || crosses_none(made, made->mesh->indices + 3 * (size_t)triangle, box);
}

static bool is_allowed(const mw_simplifier *work, const mw_patch *patch) {
    for (int i = 0; i < patch->count; i++) {
        if (patch->corners[i][0] != MW_REMOVED &&
            !is_well_shaped(work->mesh, patch->corners[i], patch->normals[i])) {
            return false;
        }
    }

    new_facets made;
    made.mesh = work->mesh;
    made.patch = patch;
    made.count = 0;
    mw_box all = mw_box_empty();
    for (int i = 0; i < patch->count; i++) {
        if (patch->corners[i][0] == MW_REMOVED) {
            continue;
        }
        const mw_box box = mw_box_of_triangle(work->mesh, patch->corners[i]);
        if (!crosses_none(&made, patch->corners[i], &box)) {
            return false;
        }
        made.facets[made.count] = mw_facet_of(work->mesh, patch->corners[i]);
        made.boxes[made.count++] = box;
        mw_box_include(&all, &box);
    }
    return mw_box_tree_search(&work->tree, &all, leaves_room, &made);
}

bool mw_patch_apply(mw_simplifier *work, const mw_patch *patch) {
    if (!is_allowed(work, patch)) {
        return false;
    }

    for (int i = 0; i < patch->count; i++) {
        uint32_t *corners = work->mesh->indices + 3 * (size_t)patch->triangles[i];
        for (int k = 0; k < 3; k++) {
            work->refused[corners[k]] = -1;
        }
        memcpy(corners, patch->corners[i], sizeof patch->corners[i]);

        const bool is_removed = corners[0] == MW_REMOVED;
        const mw_box box = is_removed ? mw_box_empty() : mw_box_of_triangle(work->mesh, corners);
        mw_box_tree_update(&work->tree, patch->triangles[i], &box);
        work->triangles_left -= is_removed;
    }
    return true;
}

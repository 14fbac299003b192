#include "geometry/simplify/collapse.h"

#include "geometry/simplify/necks.h"

static bool has_triangle(const mw_fan *fan, uint32_t a, uint32_t b) {
    for (int i = 0; i < fan->count; i++) {
        if ((fan->nexts[i] == a && fan->lasts[i] == b) ||
            (fan->nexts[i] == b && fan->lasts[i] == a)) {
            return true;
        }
    }
    return false;
}

/* Finds a neighbour of both whose two edges must not become one: they bound no triangle, or both
 * are seams. */
static bool find_pinch(const mw_fan *from, const mw_fan *to, uint32_t *pinch) {
    for (int i = 0; i < from->neighbour_count; i++) {
        *pinch = from->neighbours[i];
        const int triangles = mw_fan_edge_triangles(to, *pinch);
        const bool are_seams = triangles != 2 && from->edge_triangles[i] != 2;
        if (triangles > 0 && (are_seams || !has_triangle(from, to->vertex, *pinch))) {
            return true;
        }
    }
    return false;
}

static bool is_tetrahedron(const mw_fan *a, const mw_fan *b) {
    return a->count == 3 && b->count == 3 && a->seam_count == 0 && b->seam_count == 0;
}

static bool remove_tetrahedron(mw_simplifier *work, const mw_fan *a, const mw_fan *b) {
    mw_patch patch;
    patch.count = 0;
    for (int i = 0; i < 3; i++) {
        mw_patch_add(&patch, work->mesh, a->triangles[i], a->vertex, MW_REMOVED);
        if (b->nexts[i] != a->vertex && b->lasts[i] != a->vertex) {
            mw_patch_add(&patch, work->mesh, b->triangles[i], b->vertex, MW_REMOVED);
        }
    }
    return work->triangles_left > 4 && mw_patch_apply(work, &patch);
}

static bool move_vertex(mw_simplifier *work, const mw_fan *from, uint32_t to) {
    mw_patch patch;
    patch.count = 0;
    for (int i = 0; i < from->count; i++) {
        const bool has_both = from->nexts[i] == to || from->lasts[i] == to;
        mw_patch_add(&patch, work->mesh, from->triangles[i], from->vertex,
                     has_both ? MW_REMOVED : to);
    }
    if (!mw_patch_apply(work, &patch)) {
        return false;
    }

    mw_quadric_merge(&work->quadrics[to], &work->quadrics[from->vertex],
                     mw_simplifier_offset(work, from->vertex, to));
    work->is_locked[from->vertex] = work->is_locked[to] = true;
    return true;
}

bool mw_collapse_edge(mw_simplifier *work, const mw_fan *from, uint32_t to) {
    mw_fan target;
    if (!mw_fan_gather(work, to, &target) ||
        from->neighbour_count + target.neighbour_count > MW_MAX_FAN) {
        return false;
    }

    const bool is_plain = !work->mesh->sides;
    uint32_t pinch = 0;
    if (find_pinch(from, &target, &pinch)) {
        return is_plain && mw_cut_neck(work, from, &target, pinch);
    }
    if (is_tetrahedron(from, &target)) {
        return is_plain && remove_tetrahedron(work, from, &target);
    }
    return move_vertex(work, from, to);
}

#include "geometry/crossing.h"

/* As a part of a triangle's size. It is far above the rounding of doubles. */
#define GAP 1e-6

/* Two triangles at one edge are folded together if the sine of their angle is below this. */
#define FOLD 0.02

mw_facet mw_facet_of(const mw_mesh *mesh, const uint32_t vertices[3]) {
    mw_facet facet;
    for (int i = 0; i < 3; i++) {
        facet.vertices[i] = vertices[i];
        facet.corners[i] = mw_vec_load(mesh->positions + 3 * (size_t)vertices[i]);
    }
    facet.normal =
        mw_normalize(mw_area_normal(facet.corners[0], facet.corners[1], facet.corners[2]));

    facet.gap = 0;
    for (int i = 0; i < 3; i++) {
        const mw_vec edge = mw_subtract(facet.corners[(i + 1) % 3], facet.corners[i]);
        const double length = mw_length(edge);
        facet.outward[i] = mw_scale(mw_cross(edge, facet.normal), 1 / length);
        facet.gap += GAP * length;
    }
    return facet;
}

/* Up to three points. A segment repeats its last. */
typedef struct simplex {
    mw_vec points[3];
} simplex;

static bool is_separating(mw_vec axis, const simplex *a, const simplex *b, double gap) {
    double ranges[2][2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    for (int i = 0; i < 6; i++) {
        const double place =
            mw_dot(axis, mw_subtract((i < 3 ? a : b)->points[i % 3], a->points[0]));
        double *range = ranges[i / 3];
        range[0] = place < range[0] ? place : range[0];
        range[1] = place > range[1] ? place : range[1];
    }
    const double least = gap * mw_length(axis);
    return ranges[1][0] - ranges[0][1] > least || ranges[0][0] - ranges[1][1] > least;
}

static mw_vec edge_of(const simplex *shape, int index) {
    return mw_subtract(shape->points[(index + 1) % 3], shape->points[index]);
}

/* Convex shapes are apart if their shadows on some axis are. `a` is a triangle. */
static bool are_apart(const simplex *a, const simplex *b, double gap) {
    const mw_vec normal = mw_cross(edge_of(a, 0), edge_of(a, 1));
    if (is_separating(normal, a, b, gap) ||
        is_separating(mw_cross(edge_of(b, 0), edge_of(b, 1)), a, b, gap)) {
        return true;
    }
    for (int i = 0; i < 3; i++) {
        if (is_separating(mw_cross(normal, edge_of(b, i)), a, b, gap) ||
            is_separating(mw_cross(normal, edge_of(a, i)), a, b, gap)) {
            return true;
        }
    }
    for (int i = 0; i < 9; i++) {
        if (is_separating(mw_cross(edge_of(a, i / 3), edge_of(b, i % 3)), a, b, gap)) {
            return true;
        }
    }
    return false;
}

/* The corners of the other triangle that are not the facet's. */
typedef struct free_corners {
    simplex shape;
    int count;
} free_corners;

static bool are_beyond(const free_corners *others, const mw_facet *facet, int corner,
                       mw_vec direction) {
    bool are_all = true;
    for (int i = 0; i < others->count; i++) {
        are_all &= mw_dot(mw_subtract(others->shape.points[i], facet->corners[corner]), direction) >
                   facet->gap;
    }
    return are_all;
}

static bool are_off_plane(const free_corners *others, const mw_facet *facet) {
    return are_beyond(others, facet, 0, facet->normal) ||
           are_beyond(others, facet, 0, mw_scale(facet->normal, -1));
}

static simplex shape_of(const mw_facet *facet) {
    return (simplex){{facet->corners[0], facet->corners[1], facet->corners[2]}};
}

static bool crosses_apart(const mw_facet *facet, const free_corners *others) {
    for (int edge = 0; edge < 3; edge++) {
        if (are_beyond(others, facet, edge, facet->outward[edge])) {
            return false;
        }
    }
    const simplex own = shape_of(facet);
    return !are_off_plane(others, facet) && !are_apart(&own, &others->shape, facet->gap);
}

/* If they meet anywhere else, the far edge of one meets the other. */
static bool crosses_at_corner(const mw_facet *facet, int corner, const free_corners *others) {
    const int next = (corner + 1) % 3;
    const int last = (corner + 2) % 3;
    if (are_beyond(others, facet, corner, facet->outward[corner]) ||
        are_beyond(others, facet, corner, facet->outward[last]) || are_off_plane(others, facet)) {
        return false;
    }

    const mw_vec *ends = others->shape.points;
    const simplex own = shape_of(facet);
    const simplex own_edge = {{facet->corners[next], facet->corners[last], facet->corners[last]}};
    const simplex other = {{facet->corners[corner], ends[0], ends[1]}};
    const simplex other_edge = {{ends[0], ends[1], ends[1]}};
    return !are_apart(&own, &other_edge, facet->gap) || !are_apart(&other, &own_edge, facet->gap);
}

static bool is_folded(const mw_facet *facet, int edge, mw_vec tip) {
    const mw_vec away = mw_subtract(tip, facet->corners[edge]);
    return fabs(mw_dot(away, facet->normal)) <= -FOLD * mw_dot(away, facet->outward[edge]);
}

bool mw_facet_crosses(const mw_facet *facet, const mw_mesh *mesh, const uint32_t other[3]) {
    free_corners others = {.count = 0};
    unsigned shared = 0; /* A bit for each of the facet's corners. */
    for (int i = 0; i < 3; i++) {
        const unsigned own = (unsigned)(other[i] == facet->vertices[0]) |
                             (unsigned)(other[i] == facet->vertices[1]) << 1 |
                             (unsigned)(other[i] == facet->vertices[2]) << 2;
        others.shape.points[others.count] = mw_vec_load(mesh->positions + 3 * (size_t)other[i]);
        others.count += own == 0;
        shared |= own;
    }

    switch (others.count) {
    case 3:
        return crosses_apart(facet, &others);
    case 2:
        return crosses_at_corner(facet, (int)shared / 2, &others);
    case 1:
        return is_folded(facet, ((7 - (int)shared) / 2 + 1) % 3, others.shape.points[0]);
    default:
        return true;
    }
}

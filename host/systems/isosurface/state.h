/* The state of an isosurface, and what follows from its definition. */
#ifndef MW_SYSTEMS_ISOSURFACE_STATE_H
#define MW_SYSTEMS_ISOSURFACE_STATE_H

#include "device/context.h"
#include "systems/isosurface/plane_shifts.h"

#include <marchwind/isosurface.h>

enum {
    MW_MAX_SIDE = 1000000,
    MW_MAX_PLANE = 1 << 29
};

/* A part of the mesh: the vertices on edges that start in a range of planes, and the triangles
 * of the cells above those planes. The planes are those of the grid, which for a closed surface
 * has one more at each end. Joining the slabs in order gives the whole mesh. */
typedef struct mw_slab {
    int first_plane, end_plane;
    int first_sample_plane; /* Where in the volume the sample buffer begins. */
    uint32_t first_vertex;  /* The vertices in all earlier slabs. */
} mw_slab;

struct mw_isosurface {
    mw_context *context;
    mw_isosurface_def def;
    mw_buffer samples;
    int sample_planes; /* The planes that `samples` holds. */

    mw_plane_shifts shifts;

    mw_buffer signs, vertex_starts, triangle_starts; /* The kernels' scratch. */

    mw_buffer positions, normals, indices;
    uint32_t counted; /* The number of vertices, while it is read from the device. */
    bool is_counting;
    size_t vertex_count, triangle_count;
    size_t mesh_memory; /* A slab of several planes whose mesh needs more is refused. */
};

static inline double mw_sample_value(const void *samples, mw_sample_type type, size_t index) {
    switch (type) {
    case MW_SAMPLE_UINT8:
        return ((const uint8_t *)samples)[index];
    case MW_SAMPLE_INT8:
        return ((const int8_t *)samples)[index];
    case MW_SAMPLE_UINT16:
        return ((const uint16_t *)samples)[index];
    case MW_SAMPLE_INT16:
        return ((const int16_t *)samples)[index];
    default:
        return ((const float *)samples)[index];
    }
}

/* Returns the bytes in one sample. */
size_t mw_sample_size(mw_sample_type type);

/* Returns the determinant of a transform's linear part. It is negative if the transform
 * mirrors. */
double mw_transform_determinant(const double (*m)[4]);

/* Returns roughly the largest coordinate along one of the world's axes. */
double mw_isosurface_extent(const mw_isosurface_def *def, int axis);

/* Returns the fraction of an edge that vertices keep away from its ends. It is a thousandth, or
 * more where coordinates are so large that floats could not tell such vertices apart. */
double mw_corner_margin(const mw_isosurface_def *def);

/* Returns the spare samples at each end of the sample buffer, which let kernels read past a
 * row. */
size_t mw_sample_padding(const mw_isosurface_def *def);

/* Returns the planes in the whole grid. */
int mw_isosurface_plane_count(const mw_isosurface_def *def);

/* Makes room for a slab's mesh, or refuses one that is too large. The kernels call this after
 * counting, and the reference after meshing. */
mw_status mw_isosurface_reserve_mesh(mw_isosurface *surface, const mw_slab *slab, uint64_t vertices,
                                     uint64_t triangles);

#endif

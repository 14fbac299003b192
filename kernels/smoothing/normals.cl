/* The normals of a mesh.
 *
 * Each vertex gathers from its own list of triangles. `starts` says where that list begins in
 * `rims`, which holds the other two corners of each triangle, in winding order. */
#include "kernels/common/common.clh"

/* PoCL's vload3 and vstore3 are slow. */
INLINE float3 load_point(__global const float *points, size_t index) {
    points += 3 * index;
    return (float3)(points[0], points[1], points[2]);
}

INLINE void store_point(float3 point, __global float *points, size_t index) {
    points += 3 * index;
    points[0] = point.x;
    points[1] = point.y;
    points[2] = point.z;
}

/* Area-weighted normals. Lengths are multiplied by `unit` to keep their products in range. A
 * vertex with no area keeps its normal. */
KERNEL find_normals(uint count, float unit, __global const uint *restrict starts,
                    __global const uint2 *restrict rims, __global const float *restrict positions,
                    __global float *restrict normals) {
    FOR_EACH (vertex, count, 1) {
        const float3 own = load_point(positions, vertex);
        float3 sum = 0.0f;
        for (uint i = starts[vertex]; i < starts[vertex + 1]; i++) {
            sum += cross((load_point(positions, rims[i].x) - own) * unit,
                         (load_point(positions, rims[i].y) - own) * unit);
        }

        const float square = dot(sum, sum);
        if (square > 1e-30f) {
            store_point(sum * rsqrt(square), normals, vertex);
        }
    }
}

/* Moves a mesh that was made on evenly spaced planes to where the planes really are.
 *
 * Each plane has an offset in the world, and a vertex between two planes takes a blend of theirs.
 * `to_plane` gives a position's plane, as a fraction. */
#include "kernels/common/common.clh"

INLINE float3 offset_at(__global const float4 *offsets, uint planes, float plane) {
    const uint below = min((uint)plane, planes - 2);
    return offsets[below].xyz + (offsets[below + 1].xyz - offsets[below].xyz) * (plane - below);
}

/* A normal was found from the planes on both sides, so it takes the stretch between those. */
KERNEL shift_vertices(uint count, uint planes, float4 to_plane,
                      __global const float4 *restrict offsets, __global float *restrict positions,
                      __global float *restrict normals) {
    FOR_EACH (vertex, count, 1) {
        const float3 position = load_float3(positions + 3 * (size_t)vertex, 1);
        const float last = planes - 1;
        const float plane = clamp(dot(position, to_plane.xyz) + to_plane.w, 0.0f, last);
        store_float3(position + offset_at(offsets, planes, plane), positions + 3 * (size_t)vertex,
                     1);

        const float low = fmax(plane - 1.0f, 0.0f), high = fmin(plane + 1.0f, last);
        const float3 slope =
            (offset_at(offsets, planes, high) - offset_at(offsets, planes, low)) / (high - low);
        const float3 normal = load_float3(normals + 3 * (size_t)vertex, 1);
        const float3 turned =
            normal * (1.0f + dot(slope, to_plane.xyz)) - to_plane.xyz * dot(slope, normal);
        store_float3(normalize(turned), normals + 3 * (size_t)vertex, 1);
    }
}

/*
 * Picks a vertex with a ray, and pulls the vertices around it. Points are packed as three floats.
 *
 * Most meshes number neighbours closely, so consecutive vertices form a compact block. A pull skips
 * the blocks beyond its radius, normals change only beside blocks that moved, and a pick skips
 * triangles whose blocks the ray misses. A mesh in no such order is simply visited in full.
 */
#include "kernels/sculpt/args.h"
#if SPAN > 1
#undef SPAN
#define SPAN BLOCK_SPAN
#endif
#include "kernels/common/common.clh"

/* PoCL's vload3, cross and dot are slow. */
INLINE float3 load_point(__global const float *points, size_t index) {
    return load_float3(points + 3 * index, 1);
}

INLINE float3 cross_of(float3 a, float3 b) {
    return a.yzx * b.zxy - a.zxy * b.yzx;
}

INLINE float dot_of(float3 a, float3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* Lanes beyond `count` repeat the first point. */
INLINE vec3n load_packed3(__global const float *points, uint count) {
    float axes[3][LANES];
#pragma unroll
    for (uint i = 0; i < 3 * LANES; i++) {
        axes[i % 3][i / 3] = points[i / 3 < count ? i : i % 3];
    }
    return vec3(LOAD(float, axes[0]), LOAD(float, axes[1]), LOAD(float, axes[2]));
}

INLINE vec3n load_points(__global const float *points, uint first, uint end) {
    if (end - first >= LANES) {
        return load_packed3(points + (size_t)3 * first, LANES);
    }
    return load_packed3(points + (size_t)3 * first, end - first);
}

INLINE bool is_in_reach(__global const mw_vertex_block *block, float4 centre) {
    const float3 away =
        fmax(fmax(load_point(block->low, 0) - centre.xyz, centre.xyz - load_point(block->high, 0)),
             0.0f);
    return dot_of(away, away) <= 1.001f * centre.w * centre.w;
}

INLINE vec3n pull_points(vec3n point, float4 centre, float4 pull, float2 heights) {
    const vec3n away = scale3(subtract3(point, spread3(centre.xyz)), 1.0f / centre.w);
    const floatn nearness = 1.0f - dot3(away, away);
    if (!ANY(nearness > 0.0f)) {
        return point;
    }

    const floatn weight =
        exp2(pull.w * log2(lane_max(nearness, 1e-30f))); /* PoCL's powr is slow. */
    vec3n pulled = add_scaled3(point, spread3(pull.xyz), weight);
    pulled.y = lane_min(lane_max(pulled.y, heights.x), heights.y);
    return choose3(nearness > 0.0f, pulled, point);
}

INLINE void store_bounds(floatn low, floatn high, int axis, __global mw_vertex_block *block) {
    float lows[LANES], highs[LANES];
    STORE(float, low, lows);
    STORE(float, high, highs);
    for (int lane = 1; lane < LANES; lane++) {
        lows[0] = lows[lane] < lows[0] ? lows[lane] : lows[0];
        highs[0] = highs[lane] > highs[0] ? highs[lane] : highs[0];
    }
    block->low[axis] = lows[0];
    block->high[axis] = highs[0];
}

/* `centre.w` is the radius, and `pull.w` the exponent of the falloff. */
KERNEL pull_vertices(uint count, int start, float4 centre, float4 pull, float2 heights,
                     __global const float *from, __global float *to,
                     __global mw_vertex_block *restrict blocks) {
    FOR_EACH (block, (count + BLOCK_VERTICES - 1) / BLOCK_VERTICES, 1) {
        if (start == FROM_POSITIONS && !is_in_reach(blocks + block, centre)) {
            blocks[block].has_moved = false;
            continue;
        }

        const uint end = min((block + 1) * BLOCK_VERTICES, count);
        vec3n low = spread3(INFINITY), high = spread3(-INFINITY);
        bool has_moved = start == FROM_SCRATCH;
        for (uint i = block * BLOCK_VERTICES; i < end; i += LANES) {
            const vec3n point = pull_points(load_points(from, i, end), centre, pull, heights);
            if (!has_moved) {
                const vec3n was = load_points(to, i, end);
                has_moved = ANY((point.x != was.x) | (point.y != was.y) | (point.z != was.z));
            }
            store_packed3(point, to + (size_t)3 * i, end - i);
            low = vec3(lesser(low.x, point.x), lesser(low.y, point.y), lesser(low.z, point.z));
            high =
                vec3(greater(high.x, point.x), greater(high.y, point.y), greater(high.z, point.z));
        }

        store_bounds(low.x, high.x, 0, blocks + block);
        store_bounds(low.y, high.y, 1, blocks + block);
        store_bounds(low.z, high.z, 2, blocks + block);
        blocks[block].has_moved = has_moved;
    }
}

INLINE bool has_any_moved(__global const mw_block_links *links,
                          __global const mw_vertex_block *blocks) {
    bool has_moved = links->count > BLOCK_LINKS;
    for (uint i = 0; !has_moved && i < links->count; i++) {
        has_moved = blocks[links->blocks[i]].has_moved;
    }
    return has_moved;
}

/* The positions have a float to spare at their end, so a point can be one load. */
INLINE float4 load_loosely(__global const float *points, size_t index) {
    return LOAD_VECTOR(float, 4, points + 3 * index);
}

/*
 * Area-weighted normals, for `run` vertices at a time, which is 1 or a block. A vertex's triangles
 * begin at its entry of `starts` in `rims`, which holds their other two corners in winding order.
 * Lengths are multiplied by `unit` to keep their products in range. A vertex with no area keeps
 * its normal.
 */
KERNEL find_normals(uint count, uint run, float unit, __global const uint *restrict starts,
                    __global const uint2 *restrict rims,
                    __global const mw_block_links *restrict links,
                    __global const mw_vertex_block *restrict blocks,
                    __global const float *restrict positions, __global float *restrict normals) {
    FOR_EACH (item, (count + run - 1) / run, 1) {
        if (!has_any_moved(links + item * run / BLOCK_VERTICES, blocks)) {
            continue;
        }

        for (uint vertex = item * run; vertex < min((item + 1) * run, count); vertex++) {
            const float4 own = load_loosely(positions, vertex);
            float4 turned = 0.0f;
#pragma clang loop vectorize(disable) unroll(disable)
            for (uint i = starts[vertex]; i < starts[vertex + 1]; i++) {
                __global const uint *rim = (__global const uint *)(rims + i);
                const float4 a = (load_loosely(positions, rim[0]) - own) * unit;
                const float4 b = (load_loosely(positions, rim[1]) - own) * unit;
                turned += a * b.yzxw - a.yzxw * b;
            }

            const float3 sum = turned.yzx;
            const float square = dot_of(sum, sum);
            if (square > 1e-30f) {
                store_float3(sum * rsqrt(square), normals + (size_t)3 * vertex, 1);
            }
        }
    }
}

/* Whether the ray comes near the box around the linked blocks. */
INLINE bool may_hit(__global const mw_block_links *links, __global const mw_vertex_block *blocks,
                    float3 start, float3 direction) {
    if (links->count > BLOCK_LINKS) {
        return true;
    }

    float3 low = INFINITY, high = -INFINITY;
    for (uint i = 0; i < links->count; i++) {
        const float3 own_low = load_point(blocks[links->blocks[i]].low, 0) - start;
        const float3 own_high = load_point(blocks[links->blocks[i]].high, 0) - start;
        low = own_low < low ? own_low : low;
        high = own_high > high ? own_high : high;
    }

    const float margin = dot_of(1e-3f * (high - low) + 1e-5f * fabs(low), 1.0f);
    const float3 pace = 1.0f / (fabs(direction) < 1e-20f ? (float3)(1e-20f) : direction);
    const float3 first = (low - margin) * pace, second = (high + margin) * pace;
    const float3 enters = first < second ? first : second, leaves = first < second ? second : first;
    return max(max(enters.x, enters.y), max(enters.z, 0.0f)) <=
           min(min(leaves.x, leaves.y), leaves.z);
}

/*
 * If the ray hits the triangle before `*best` (Möller and Trumbore, 1997), this sets that, and the
 * nearest corner. A little slack keeps rays from slipping through edges.
 */
INLINE void try_triangle(__global const float *positions, __global const uint *corners,
                         float3 start, float3 direction, float *best, uint *vertex) {
    const float3 a = load_point(positions, corners[0]);
    const float3 b = load_point(positions, corners[1]) - a;
    const float3 c = load_point(positions, corners[2]) - a;
    const float3 from_a = start - a, p = cross_of(direction, c);
    if (fabs(dot_of(from_a, p)) > 1.001f * fabs(dot_of(b, p))) {
        return;
    }

    const float3 q = cross_of(from_a, b);
    const float inverse = 1.0f / dot_of(b, p);
    const float u = dot_of(from_a, p) * inverse, v = dot_of(direction, q) * inverse;
    const float distance = dot_of(c, q) * inverse;
    if (!(u >= -1e-4f && v >= -1e-4f && u + v <= 1.0001f && distance >= 0.0f && distance < *best)) {
        return;
    }

    const float3 hit = b * u + c * v;
    const float to_a = dot_of(hit, hit), to_b = dot_of(hit - b, hit - b),
                to_c = dot_of(hit - c, hit - c);
    *vertex = corners[to_c < min(to_a, to_b) ? 2 : to_b < to_a];
    *best = distance;
}

/* Each work-item tries `run` blocks of triangles, and gives its first hit's distance and vertex. */
KERNEL pick_vertex(uint count, uint run, float4 origin, float4 heading,
                   __global const mw_block_links *restrict links,
                   __global const mw_vertex_block *restrict blocks,
                   __global const float *restrict positions, __global const uint *restrict indices,
                   __global uint2 *restrict picks) {
    const size_t first = get_global_id(0) * run;
    float best = INFINITY;
    uint vertex = 0;
    for (size_t block = first; block < first + run && block * BLOCK_TRIANGLES < count; block++) {
        if (!may_hit(links + block, blocks, origin.xyz, heading.xyz)) {
            continue;
        }
        for (size_t t = block * BLOCK_TRIANGLES; t < (block + 1) * BLOCK_TRIANGLES && t < count;
             t++) {
            try_triangle(positions, indices + 3 * t, origin.xyz, heading.xyz, &best, &vertex);
        }
    }
    picks[get_global_id(0)] = (uint2)(as_uint(best), vertex);
}

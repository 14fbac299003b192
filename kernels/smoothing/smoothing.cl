/*
 * One stage of smoothing; host/systems/smoothing/smoothing.h says what it computes.
 *
 * Each vertex gathers from its own range of `nexts`, which `starts` gives. With `lasts` beside it,
 * that holds the other two corners of each of its triangles. A vertex where walls meet lists its
 * neighbours in both, as often as they weigh, so it has no normal. One on a rim lists only itself.
 */
#include "kernels/common/common.clh"

INLINE float4 pull_on(uint vertex, __global const uint *starts, __global const uint *nexts,
                      __global const float4 *values) {
    const uint first = starts[vertex], end = starts[vertex + 1];
    const float4 own = values[vertex];
    FETCH_AHEAD(nexts + first + 512);

    float4 sum = 0.0f;
#pragma clang loop vectorize(disable) unroll(disable)
    for (uint i = first; i < end; i++) {
        sum += values[nexts[i]] - own;
    }
    return sum * (1.0f / max((int)(end - first), 1));
}

/* One pass of the blur. `after` may be `before`. */
KERNEL diffuse(uint count, float rate, float momentum, __global const uint *restrict starts,
               __global const uint *restrict nexts, __global const float4 *before,
               __global const float4 *now, __global float4 *after) {
    FOR_EACH (vertex, count, 1) {
        const float4 own = now[vertex];
        after[vertex] =
            own + (momentum * (own - before[vertex]) + rate * pull_on(vertex, starts, nexts, now));
    }
}

/* Where a shape has shrunk to nothing, its old normal is all that is left to go by. `unit` makes an
 * edge about 1 long. */
KERNEL turn_normals(uint count, float unit, float memory, __global const uint *restrict starts,
                    __global const uint *restrict nexts, __global const uint *restrict lasts,
                    __global const float4 *restrict points, __global float4 *restrict normals) {
    FOR_EACH (vertex, count, 1) {
        const float4 own = points[vertex];
        float4 sum = memory * normals[vertex];
#pragma clang loop vectorize(disable) unroll(disable)
        for (uint i = starts[vertex]; i < starts[vertex + 1]; i++) {
            const float4 a = (points[nexts[i]] - own) * unit, b = (points[lasts[i]] - own) * unit;
            sum += nexts[i] != lasts[i] ? (a * b.yzxw - a.yzxw * b).yzxw : (float4)(0.0f);
        }
        normals[vertex] = sum * rsqrt(dot(sum, sum) + 1e-20f);
    }
}

/* Takes the blurred points, and leaves in their place the way back: across the normal, and in w
 * along it. */
KERNEL find_shrinkage(uint count, __global const float4 *restrict normals,
                      __global float4 *restrict points, __global float4 *restrict blurred) {
    FOR_EACH (vertex, count, 1) {
        const float4 back = points[vertex] - blurred[vertex];
        const float depth = dot(back, normals[vertex]);
        points[vertex] = blurred[vertex];
        blurred[vertex] = (float4)((back - depth * normals[vertex]).xyz, depth);
    }
}

KERNEL push_back(uint count, float reach, __global const float4 *restrict originals,
                 __global const float4 *restrict normals, __global const float4 *restrict shrinkage,
                 __global float4 *restrict points) {
    FOR_EACH (vertex, count, 1) {
        const float4 back = shrinkage[vertex];
        const float4 move = points[vertex] - originals[vertex] + (float4)(back.xyz, 0.0f) +
                            back.w * normals[vertex];
        const float4 part = move * (1.0f / reach);
        points[vertex] = originals[vertex] + move * rsqrt(fmax(dot(part, part), 1.0f));
    }
}

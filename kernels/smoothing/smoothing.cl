/*
 * One stage of smoothing; host/systems/smoothing/smoothing.h says what it computes.
 *
 * Each vertex gathers from its own range of `nexts`, which `starts` gives. With `lasts` beside it,
 * that holds the other two corners of each of its triangles. A vertex where walls meet lists its
 * neighbours in both, as often as they weigh, so it has no normal. One on a rim lists only itself.
 */
#include "kernels/common/common.clh"

/* The sum of the differences to a vertex's neighbours. Nearly all have four or more. */
INLINE float4 pull_on(float4 own, __global const uint *next, __global const uint *end,
                      __global const float4 *values) {
    float4 sum = 0.0f;
    if (end - next >= 4) {
        sum = ((values[next[0]] - own) + (values[next[1]] - own)) +
              ((values[next[2]] - own) + (values[next[3]] - own));
        next += 4;
    }
#pragma clang loop vectorize(disable) unroll(disable)
    for (; next < end; next++) {
        sum += values[*next] - own;
    }
    return sum;
}

/* One pass of the blur. `after` may be `before`. */
KERNEL diffuse(uint count, float rate, float momentum, __global const uint *restrict starts,
               __global const uint *restrict nexts, __global const float4 *before,
               __global const float4 *now, __global float4 *after) {
    FOR_EACH (vertex, count, 1) {
        const uint first = starts[vertex], end = starts[vertex + 1];
        const float4 own = now[vertex];
        FETCH_AHEAD(nexts + first + 512);

        const float4 pull = pull_on(own, nexts + first, nexts + end, now);
        const float share = rate / max((int)(end - first), 1);
        after[vertex] = own + (share * pull + momentum * (own - before[vertex]));
    }
}

/* Where a shape has shrunk to nothing, its old normal is all that is left to go by. `unit` makes an
 * edge about 1 long. */
KERNEL turn_normals(uint count, float unit, float memory, __global const uint *restrict starts,
                    __global const uint *restrict nexts, __global const uint *restrict lasts,
                    __global const float4 *restrict points, __global float4 *restrict normals) {
    FOR_EACH (vertex, count, 1) {
        const float4 own = points[vertex];
        float4 turned = 0.0f;
#pragma clang loop vectorize(disable) unroll(disable)
        for (uint i = starts[vertex]; i < starts[vertex + 1]; i++) {
            const float4 next = points[nexts[i]];
            const float4 spoke = next - own, rim = points[lasts[i]] - next;
            turned += spoke * rim.yzxw - spoke.yzxw * rim;
        }
        normals[vertex] = memory * normals[vertex] + turned.yzxw * unit * unit;
    }

    /* In a loop of their own, a CPU overlaps these slow steps. */
    FOR_EACH (vertex, count, 1) {
        const float4 sum = normals[vertex];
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

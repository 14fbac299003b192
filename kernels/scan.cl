/*
 * An exclusive prefix sum, by reduce then scan. Each work-group owns a chunk of the values. The
 * first kernel sums the chunks; the second starts from the sums before its chunk and goes through
 * it a tile at a time. With a work-group of one, both are plain loops.
 */
#include "common.clh"

#define RUN 4 /* Neighbouring values that a work-item takes from a tile. */

/* Returns the sum over the work-items before this one, and in `total` over the whole group. */
INLINE ulong scan_group(ulong value, __local ulong *sums, ulong *total) {
#if GROUP == 1
    *total = value;
    return 0;
#else
    const uint self = get_local_id(0);
    ulong running = value;
    sums[self] = running;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (uint reach = 1; reach < GROUP; reach *= 2) {
        running += self >= reach ? sums[self - reach] : 0;
        barrier(CLK_LOCAL_MEM_FENCE);
        sums[self] = running;
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    *total = sums[GROUP - 1];
    barrier(CLK_LOCAL_MEM_FENCE);
    return running - value;
#endif
}

INLINE uint saturated(ulong sum) {
    return sum > UINT_MAX ? UINT_MAX : (uint)sum;
}

/* Runs on every chunk but the last, so its chunks are whole. */
KERNEL sum_chunks(__global const uint *values, uint chunk, __global ulong *chunk_sums) {
    __local ulong sums[GROUP];
    values += get_group_id(0) * chunk;

    ulong sum = 0;
    for (size_t i = get_local_id(0); i < chunk; i += GROUP) {
        sum += values[i];
    }

    ulong total;
    scan_group(sum, sums, &total);
    if (get_local_id(0) == 0) {
        chunk_sums[get_group_id(0)] = total;
    }
}

KERNEL scan_chunks(__global uint *values, uint count, uint chunk,
                   __global const ulong *chunk_sums) {
    __local ulong sums[GROUP];
    const size_t first = get_group_id(0) * chunk;
    const size_t end = first + min(chunk, count - (uint)first);

    ulong earlier = 0;
    for (size_t i = get_local_id(0); i < get_group_id(0); i += GROUP) {
        earlier += chunk_sums[i];
    }
    ulong carry;
    scan_group(earlier, sums, &carry);

#if GROUP == 1
    for (size_t i = first; i < end; i++) {
        const uint value = values[i];
        values[i] = saturated(carry);
        carry += value;
    }
#else
    for (size_t tile = first; tile < end; tile += GROUP * RUN) {
        const size_t start = tile + get_local_id(0) * RUN;
        uint run[RUN];
        ulong sum = 0;
        for (uint i = 0; i < RUN; i++) {
            run[i] = start + i < end ? values[start + i] : 0;
            sum += run[i];
        }

        ulong total;
        ulong before = carry + scan_group(sum, sums, &total);
        for (uint i = 0; i < RUN; i++) {
            if (start + i < end) {
                values[start + i] = saturated(before);
            }
            before += run[i];
        }
        carry += total;
    }
#endif

    if (end == count && get_local_id(0) == 0) {
        values[count] = saturated(carry);
    }
}

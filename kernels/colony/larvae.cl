/* Moves the larvae, and finds their bones. */
#include "kernels/colony/singly.clh"

#include "kernels/colony/bones.clh"

/* Finds where a larva's head is held, or the spot that it squirms around. Returns false if the
 * larva is not shown. */
INLINE bool find_anchor(__constant mw_colony_args *args, uint i, __global const uint *ants,
                        __global const int *tallies, float3 *anchor) {
    if ((int)i < args->count) {
        const mw_ant_state ant = load_ant(ants, i);
        *anchor =
            jaws_of(LOAD_POINT(ant.at), LOAD_POINT(ant.heading), LOAD_POINT(ant.up), args->size);
        return ant.mind.cargo == CARGO_LARVA;
    }

    const int heap = (i - args->count) / HEAP_SIZE - 1, rank = (i - args->count) % HEAP_SIZE;
    const bool is_store = heap < 0;
    float cosine, sine = sine_and_cosine_of(2.4f * rank, &cosine);
    const float3 spot = (float3)(cosine, 0.0f, sine) * 0.22f * sqrt(rank + 0.5f);
    const float3 squirm =
        (float3)(sine_of(3.0f * args->time + rank), 0.0f, sine_of(2.0f * args->time + 2 * rank)) *
        0.1f;

    *anchor = (is_store ? LOAD_POINT(args->nest.store) : LOAD_POINT(args->foods[max(heap, 0)])) +
              (spot + squirm + Y_AXIS * 0.3f) * args->size;
    if (is_store) {
        return args->nest.has_store && rank < tallies[TALLY_DELIVERED];
    }

    return heap < args->food_count &&
           (float)rank * args->larvae <
               (float)HEAP_SIZE * (args->larvae - tallies[TALLY_TAKEN + max(heap, 0)]);
}

OUT_OF_LINE void move_larva(__constant mw_colony_args *restrict args, uint i,
                            ground_probe *restrict ground, __global const uint *restrict ants,
                            __global const int *restrict tallies, __global uint *restrict larvae) {
    float least_cosine, most_sine = sine_and_cosine(LARVA_BEND * M_PI_F / 180, &least_cosine);
    float3 anchor;
    const bool shown = find_anchor(args, i, ants, tallies, &anchor),
               is_new = !larvae[larva_shown_index(i)];
    larvae[larva_shown_index(i)] = shown;

    /* A carried larva moves with the jaws, and is held out in front of them. */
    const bool is_held = shown && (int)i < args->count;
    const float3 ride = is_held ? anchor - load_larva_point(larvae, i, 0) : 0.0f;
    float3 load = -Y_AXIS * 0.8f;
    if (is_held) {
        const mw_ant_state ant = load_ant(ants, i);
        load = LOAD_POINT(ant.heading) * 2.0f + LOAD_POINT(ant.up);
    }
    float3 last = anchor, along = 0.0f;
    float cosine, sine = sine_and_cosine_of(i % 64, &cosine);

    for (int k = 0; shown && k < LARVA_POINTS; k++) {
        const float3 was =
            is_new ? anchor + (float3)(cosine, 0.0f, sine) * (k * LARVA_LINK * args->size)
                   : load_larva_point(larvae, i, k) + ride;
        const float3 push =
            cross(along, Y_AXIS) * sine_of(9.0f * args->time - 1.4f * k + i % 64) + load;
        float3 point = was + push * args->size * args->seconds;
        if (k == 0 && is_held) {
            point = anchor;
        } else if (k == 0) {
            point = (float3)(anchor.x, lane_min(point.y, anchor.y + args->size), anchor.z);
        }
        const float4 found = probe_at(ground, point);
        point += found.xyz * lane_max(LARVA_RADIUS * args->size - found.w, 0.0f);

        if (k > 0) {
            const float3 way = normalized(point - last);
            along =
                k == 1 || dot(way, along) >= least_cosine
                    ? way
                    : along * least_cosine + normalized(project_onto_plane(way, along)) * most_sine;
            point = last + along * LARVA_LINK * args->size;
        }
        last = point;
        store_larva_point(point, larvae, i, k);
    }
}

/* A larva is a chain of points. Each sags and wriggles, is pushed out of the ground, and is
 * then held to its link's length. */
KERNEL move_larvae(__constant mw_colony_args *restrict args, __global const uint *restrict pages,
                   __global const short *restrict bricks, __global const uint *restrict ants,
                   __global const int *restrict tallies, __global uint *restrict larvae) {
    ground_probe ground = make_ground_probe(args, pages, bricks);
    FOR_EACH (i, args->count + (MAX_FOODS + 1) * HEAP_SIZE, 1) {
        move_larva(args, i, &ground, ants, tallies, larvae);
    }
}

/* Bone k has its ring k links along Z. A hidden larva shrinks to a point at the nest. */
KERNEL pose_larvae(__constant mw_colony_args *restrict args, __global const uint *restrict larvae,
                   __global float4 *restrict bones) {
    FOR_EACH (i, (args->count + (MAX_FOODS + 1) * HEAP_SIZE) * LARVA_POINTS, 1) {
        const uint larva = i / LARVA_POINTS;
        const int k = i % LARVA_POINTS;
        frame bone = {zero3(), zero3(), zero3(), splat3(args->nest.nodes[0])};
        if (larvae[larva_shown_index(larva)]) {
            const float3 along =
                normalized(load_larva_point(larvae, larva, min(k + 1, LARVA_POINTS - 1)) -
                           load_larva_point(larvae, larva, max(k - 1, 0))) *
                args->size;
            const float3 whole = load_larva_point(larvae, larva, LARVA_POINTS - 1) -
                                 load_larva_point(larvae, larva, 0);
            const float3 origin = load_larva_point(larvae, larva, k) - along * (k * LARVA_LINK);
            const float3 up = cross(whole, (float3)(0.6f, 0.0f, 0.8f)) + Y_AXIS * 0.1f * args->size;
            bone = segment(spread3(origin), spread3(origin + along), 1.0f, spread3(up), args->size);
        }
        write_bones(bone, 1, bones + (size_t)i * JOINT_FLOATS / 4);
    }
}

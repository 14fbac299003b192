/* The marks and scent that ants leave, and what each ant senses from them. Scent is laid, and
 * ants are found and claimed, by atomic maxima of integers, which give the same result in any
 * order. */
#include "kernels/colony/singly.clh"

INLINE int3 mark_cell(__constant mw_colony_args *args, float3 point) {
    const float3 place = floor(point / (MARK_CELL * args->size));
    return (int3)((int)clamped(place.x, -1e9f, 1e9f), (int)clamped(place.y, -1e9f, 1e9f),
                  (int)clamped(place.z, -1e9f, 1e9f));
}

INLINE uint mark_slot(__constant mw_colony_args *args, int3 cell) {
    return scramble((uint)cell.x * 73856093u ^ (uint)cell.y * 19349663u ^
                    (uint)cell.z * 83492791u) &
           (args->table_size - 1);
}

INLINE uint claim_slot(__constant mw_colony_args *args, const mw_ant_mind *mind) {
    return 2 * args->table_size + (mind->wanted == CARGO_LARVA ? args->count : 0) +
           mind->cargo_index;
}

/* On a CPU even an atomic that changes nothing takes the cache line from the other cores. Values
 * only rise, so it is safe to look first, but Oclgrind would report a race. */
INLINE void raise_to(volatile __global uint *place, uint value) {
#if GROUP == 1 && !defined(__SPIR__)
    if (*place >= value) {
        return;
    }
#endif
    atomic_max(place, value);
}

/* Positive floats are ordered as their bits are, so an integer maximum works. */
INLINE void lay_scent(__constant mw_colony_args *args, const mw_ant_mind *mind, float3 at,
                      __global uint *scent) {
    const uint strength = as_uint(exp(lane_min(mind->since, 200.0f) * (-1.0f / SCENT_FALL)));
    for (int corner = 0; corner < 8; corner++) {
        const float3 aside = (float3)(corner & 1, corner >> 1 & 1, corner >> 2) - 0.5f;
        raise_to(scent + scent_index(&args->scent, mind->cargo == CARGO_LARVA,
                                     scent_cell(&args->scent, at + aside * args->scent.cell)),
                 strength);
    }
}

KERNEL mark(__constant mw_colony_args *restrict args, __global const uint *restrict ants,
            __global uint *restrict senses, __global uint *restrict marks,
            __global uint *restrict scent) {
    FOR_EACH (i, args->count, 1) {
        const mw_ant_state ant = load_ant(ants, i);
        const mw_ant_mind mind = ant.mind;
        const float3 at = LOAD_POINT(ant.at);
        const mw_ant_senses nothing = {.foe_distance = MAXFLOAT};
        store_senses(nothing, senses, i);

        if (is_alive(&mind) || (mind.act == ACT_DEAD && ant.grounded)) {
            raise_to(marks + (is_alive(&mind) ? 0 : args->table_size) +
                         mark_slot(args, mark_cell(args, at)),
                     i + 1);
        }
        if (mind.cargo == CARGO_CORPSE || (is_claiming(&mind) && mind.wanted != CARGO_SOIL)) {
            raise_to(marks + claim_slot(args, &mind),
                     (mind.cargo == CARGO_CORPSE ? MARK_HELD : 0) | i + 1);
        }

        if (args->lays_scent && is_alive(&mind) && ant.grounded) {
            lay_scent(args, &mind, at, scent);
        }
    }
}

INLINE int3 neighbour(int3 cell, int k) {
    return cell + (int3)(k % 3, k / 3 % 3, k / 9) - 1;
}

/* `args`, `rivals` and `marks` belong to a rival colony. A rival's strike hits any ant in front
 * of its jaws. */
KERNEL find_foes(__constant mw_colony_args *restrict args, __global const uint *restrict rivals,
                 __global const uint *restrict marks, int count, __global const uint *restrict ants,
                 __global uint *restrict senses) {
    FOR_EACH (i, count, 1) {
        const mw_ant_state ant = load_ant(ants, i);
        mw_ant_senses own = load_senses(senses, i);
        const float3 at = LOAD_POINT(ant.at);
        const int3 cell = mark_cell(args, at);
        for (int k = 0; k < 27; k++) {
            const uint found = marks[mark_slot(args, neighbour(cell, k))];
            if (found == 0) {
                continue;
            }
            const mw_ant_state rival = load_ant(rivals, found - 1);
            const float3 way = at - LOAD_POINT(rival.at);
            if (any(mark_cell(args, LOAD_POINT(rival.at)) != neighbour(cell, k))) {
                continue;
            }

            const float distance = length_of(way);
            if (rival.mind.strikes && distance < 1.3f * REACH * size_of(args, found - 1) &&
                dot(way, LOAD_POINT(rival.heading)) > 0.5f * distance) {
                own.hits++;
            }
            if (distance < own.foe_distance) {
                own.foe_distance = distance;
                store_point(-way, own.foe);
            }
        }
        store_senses(own, senses, i);
    }
}

/* The cells along one axis in which the points of a ring lie. */
INLINE int8 ring_cells(__constant mw_scent_args *grid, int axis, float centre, float8 ways) {
    const float8 places = (centre + ways * 1.7f * grid->cell - grid->origin[axis]) / grid->cell;
    const float8 last = grid->cells[axis] - 1, above_zero = places > 0.0f ? places : (float8)(0.0f);
    return convert_int8(above_zero < last ? above_zero : last);
}

/* Samples a ring of eight points around the ant, and returns the direction of the strongest, or 0.
 * Points ahead are slightly favoured. The ring starts behind, and swings to and fro with each tick.
 */
INLINE float3 follow_scent(__constant mw_colony_args *args, __global const float *scent, int kind,
                           float3 at, float3 heading, float3 up) {
    __constant mw_scent_args *grid = &args->scent;
    const float r = M_SQRT1_2_F;
    const float8 aheads = (float8)(-1.0f, -r, 0.0f, r, 1.0f, r, 0.0f, -r),
                 asides = aheads.s67012345;
    float cosine, sine = sine_and_cosine(args->tick % 2 ? 0.2f : -0.2f, &cosine);
    const float8 cosines = aheads * cosine - asides * sine, sines = asides * cosine + aheads * sine;

    const float3 left = cross(up, heading);
    const int8 x = ring_cells(grid, 0, at.x, heading.x * cosines + left.x * sines);
    const int8 y = ring_cells(grid, 1, at.y, heading.y * cosines + left.y * sines);
    const int8 z = ring_cells(grid, 2, at.z, heading.z * cosines + left.z * sines);
    int cells[SENSORS];
    float forward[SENSORS], sideways[SENSORS];
    STORE_VECTOR(int, 8, (z * grid->cells[1] + y) * grid->cells[0] + x, cells);
    STORE_VECTOR(float, 8, cosines, forward);
    STORE_VECTOR(float, 8, sines, sideways);

    float2 best = 0.0f;
    float strongest = kind == SCENT_FOOD ? FAINTEST_FOOD : FAINTEST_HOME;
    scent += scent_index(grid, kind, 0);
#pragma unroll
    for (int k = 0; k < SENSORS; k++) {
        const float found = scent[cells[k]] * (1.0f + 0.04f * forward[k]);
        best = found > strongest ? (float2)(forward[k], sideways[k]) : best;
        strongest = lane_max(found, strongest);
    }
    return heading * best.x + left * best.y;
}

INLINE float3 tunnel_point(__constant mw_nest_args *nest, float along) {
    const int node = (int)clamped(along, 0.0f, NEST_NODES - 2);
    return mix(LOAD_POINT(nest->nodes[node]), LOAD_POINT(nest->nodes[node + 1]), along - node);
}

/* How far along the tunnels a point is, in nodes. Negative if it is neither in them nor on
 * their rim. */
INLINE float tunnel_place(__constant mw_nest_args *nest, float3 at) {
    if (length_of(at - LOAD_POINT(nest->nodes[CHAMBER_NODE])) <
            nest->chamber + 0.3f * nest->radius &&
        nest->chamber > 0.0f) {
        const float3 onward =
            LOAD_POINT(nest->nodes[CHAMBER_NODE + 1]) - LOAD_POINT(nest->nodes[CHAMBER_NODE]);
        return CHAMBER_NODE + lane_max(dot(at - LOAD_POINT(nest->nodes[CHAMBER_NODE]), onward) /
                                           dot(onward, onward),
                                       0.0f);
    }

    float along = -1.0f, nearest = 1.6f * nest->radius;
    for (int node = 0; node < NEST_NODES - 1 && node <= nest->dug; node++) {
        const float3 way = LOAD_POINT(nest->nodes[node + 1]) - LOAD_POINT(nest->nodes[node]),
                     from = at - LOAD_POINT(nest->nodes[node]);
        const float fraction =
            clamped(dot(from, way) / dot(way, way), 0.0f, lane_min(nest->dug - node, 1.0f));
        const float distance = length_of(from - way * fraction);
        along = distance < nearest ? node + fraction : along;
        nearest = lane_min(distance, nearest);
    }
    return along;
}

/* The direction toward `goal`, along the tunnels. In the chamber the ant looks further ahead,
 * to find a tunnel's mouth. */
INLINE float3 along_tunnel(__constant mw_nest_args *nest, float3 at, float along, float goal) {
    const float ahead = fabs(along - CHAMBER_NODE) < 0.3f && nest->chamber > 0.0f ? 0.7f : 0.45f;
    return normalized(tunnel_point(nest, clamped(goal, along - ahead, along + ahead)) - at);
}

typedef struct {
    __constant mw_colony_args *args;
    __global const float *scent;
    float3 at, heading, up;
    float along;
    bool is_under; /* In the tunnels, and past their rim. */
} ant_view;

/* The direction to a place in the tunnels, from inside or outside them. */
INLINE float3 way_in(const ant_view *own, float goal) {
    __constant mw_nest_args *nest = &own->args->nest;
    const float3 to_entrance = LOAD_POINT(nest->nodes[0]) - own->at;
    if (own->along >= 0.0f) {
        return along_tunnel(nest, own->at, own->along, goal);
    }
    if (length_of(to_entrance) < 4.0f * nest->radius) {
        return normalized(to_entrance);
    }
    return follow_scent(own->args, own->scent, SCENT_HOME, own->at, own->heading, own->up);
}

/* The direction out of the tunnels, and `lure` once outside. */
INLINE float3 way_out(const ant_view *own, float3 lure) {
    if (!own->is_under) {
        return lure;
    }
    if (own->along < 0.6f) {
        return normalized(Y_AXIS + 0.8f * project_onto_plane(lure, Y_AXIS));
    }
    return along_tunnel(&own->args->nest, own->at, own->along, 0.0f);
}

INLINE void go_to_store(const ant_view *own, mw_ant_senses *found) {
    __constant mw_nest_args *nest = &own->args->nest;
    const float3 way = LOAD_POINT(nest->store) - own->at;
    const bool in_chamber = nest->has_store && fabs(own->along - CHAMBER_NODE) < 0.3f;
    found->may_drop = length_of(way) < (nest->has_store ? 1.5f : 2.4f) * nest->radius ||
                      (!nest->has_store && own->along >= 0.0f);

    if (in_chamber) {
        store_point(normalized(way), found->wish);
    } else {
        store_point(way_in(own, nest->has_store ? CHAMBER_NODE : 0.0f), found->wish);
    }
}

INLINE void go_digging(const ant_view *own, int cargo, mw_ant_senses *found) {
    __constant mw_nest_args *nest = &own->args->nest;
    const float3 from_entrance = own->at - LOAD_POINT(nest->nodes[0]);
    if (cargo == CARGO_SOIL) {
        found->may_drop = own->along < 0.0f && length_of(from_entrance) > 3.0f * nest->radius;
        store_point(way_out(own, normalized(project_onto_plane(from_entrance, Y_AXIS))),
                    found->wish);
        return;
    }

    const float room = nest->has_store ? nest->radius : lane_max(nest->radius, nest->chamber);
    found->offer = length_of(tunnel_point(nest, nest->dug) - own->at) < room + 0.3f * nest->radius
                       ? CARGO_SOIL
                       : CARGO_NONE;
    store_point(way_in(own, nest->dug), found->wish);
}

/* Makes this cargo the ant's goal, if it is nearer than any seen so far. */
INLINE void notice(float3 way, int cargo, int cargo_index, float reach, float *nearest,
                   mw_ant_senses *found) {
    const float distance = length_of(way);
    if (distance < *nearest) {
        *nearest = distance;
        found->offer = distance < reach ? cargo : CARGO_NONE;
        found->cargo_index = cargo_index;
        store_point(normalized(way), found->wish);
    }
}

INLINE void go_foraging(const ant_view *own, float since, __global const uint *ants,
                        __global const uint *marks, __global const int *tallies,
                        mw_ant_senses *found) {
    __constant mw_colony_args *args = own->args;
    if (since > PATIENCE) {
        store_point(way_in(own, 0.0f), found->wish);
    } else {
        const float3 lure =
            follow_scent(args, own->scent, SCENT_FOOD, own->at, own->heading, own->up);
        store_point(way_out(own, lure), found->wish);
    }

    float nearest = own->is_under ? 0.0f : SIGHT * args->size;
    for (int k = 0; k < args->food_count; k++) {
        if (tallies[TALLY_TAKEN + k] < args->larvae) {
            notice(LOAD_POINT(args->foods[k]) - own->at, CARGO_LARVA, k, 1.6f * REACH * args->size,
                   &nearest, found);
        }
    }

    for (int k = 0; k < 27 && tallies[TALLY_DIED] > 0; k++) {
        const uint dead =
            marks[args->table_size + mark_slot(args, neighbour(mark_cell(args, own->at), k))];
        if (dead > 0) {
            const mw_ant_state corpse = load_ant(ants, dead - 1);
            notice(LOAD_POINT(corpse.at) - own->at, CARGO_CORPSE, dead - 1, REACH * args->size,
                   &nearest, found);
        }
    }
}

INLINE bool is_granted(__constant mw_colony_args *args, const mw_ant_mind *mind, uint number,
                       __global const uint *ants, __global const uint *marks,
                       __global const int *tallies) {
    if (mind->wanted == CARGO_SOIL) {
        return true;
    }
    if (marks[claim_slot(args, mind)] != number + 1) {
        return false;
    }
    if (mind->wanted == CARGO_LARVA) {
        return tallies[TALLY_TAKEN + mind->cargo_index] < args->larvae;
    }
    const mw_ant_state corpse = load_ant(ants, mind->cargo_index);
    return corpse.mind.act == ACT_DEAD && corpse.grounded;
}

/* A corpse lies across its carrier's jaws. */
INLINE void follow_carrier(__constant mw_colony_args *args, uint claim, __global const uint *ants,
                           mw_ant_senses *found) {
    if (claim & MARK_HELD) {
        found->carrier = claim & ~MARK_HELD;
        const mw_ant_state carrier = load_ant(ants, found->carrier - 1);
        const float3 heading = LOAD_POINT(carrier.heading), up = LOAD_POINT(carrier.up);
        found->is_buried =
            carrier.mind.act == ACT_PUT_DOWN && carrier.mind.clock + args->seconds >= MIDDLE_OF_ACT;
        store_point(jaws_of(LOAD_POINT(carrier.at), heading, up, args->size) +
                        up * 0.15f * args->size,
                    found->held[0]);
        store_point(cross(up, heading), found->held[1]);
        store_point(up, found->held[2]);
    }
}

/* Pushes an ant away from the one other ant recorded in its cell. This keeps a trail from
 * narrowing to a line. */
INLINE float3 separation(__constant mw_colony_args *args, uint number, float3 at,
                         __global const uint *ants, __global const uint *marks) {
    const uint other = marks[mark_slot(args, mark_cell(args, at))];
    if (other == 0 || other == number + 1) {
        return 0.0f;
    }

    const mw_ant_state nearby = load_ant(ants, other - 1);
    const float3 away = at - LOAD_POINT(nearby.at);
    return normalized(away) * 2.0f * lane_max(SEPARATION - length_of(away) / args->size, 0.0f);
}

OUT_OF_LINE void
sense_for_ant(__constant mw_colony_args *restrict args, uint i, __global const uint *restrict ants,
              __global const uint *restrict marks, __global const float *restrict scent,
              __global const int *restrict tallies, __global uint *restrict senses) {
    const mw_ant_state ant = load_ant(ants, i);
    const mw_ant_mind mind = ant.mind;
    const bool is_queen = args->has_queen && i == 0;
    mw_ant_senses found = load_senses(senses, i);
    ant_view own = {args, scent, LOAD_POINT(ant.at), LOAD_POINT(ant.heading), LOAD_POINT(ant.up),
                    0.0f, false};

    own.along = tunnel_place(&args->nest, own.at);
    own.is_under = own.along > 0.08f;
    found.at_home = own.along >= 0.0f ||
                    length_of(own.at - LOAD_POINT(args->nest.nodes[0])) < 2.4f * args->nest.radius;
    found.granted = is_claiming(&mind) && is_granted(args, &mind, i, ants, marks, tallies);

    if (mind.act == ACT_DEAD) {
        follow_carrier(args, marks[2 * args->table_size + i], ants, &found);
    } else if (is_queen || mind.cargo == CARGO_LARVA || mind.cargo == CARGO_CORPSE) {
        go_to_store(&own, &found);
    } else if (mind.cargo == CARGO_SOIL || (int)i <= args->last_digger) {
        go_digging(&own, mind.cargo, &found);
    } else {
        go_foraging(&own, mind.since, ants, marks, tallies, &found);
    }

    if (mind.act != ACT_DEAD) {
        store_point(LOAD_POINT(found.wish) + separation(args, i, own.at, ants, marks), found.wish);
    }
    if (found.foe_distance < MAXFLOAT && mind.cargo == CARGO_NONE && mind.act != ACT_DEAD) {
        store_point(normalized(LOAD_POINT(found.foe)), found.wish);
    }
    store_senses(found, senses, i);
}

KERNEL sense(__constant mw_colony_args *restrict args, __global const uint *restrict ants,
             __global const uint *restrict marks, __global const float *restrict scent,
             __global const int *restrict tallies, __global uint *restrict senses) {
    FOR_EACH (i, args->count, 1) {
        sense_for_ant(args, i, ants, marks, scent, tallies, senses);
    }
}

/* Makes four dots for each column of the grid, on the ground in its strongest cell. `out`
 * receives planes of X, Y and Z, and `styles` planes of colours and widths. */
KERNEL show_scent(__constant mw_colony_args *restrict args, uint stride,
                  __global const uint *restrict pages, __global const short *restrict bricks,
                  __global const float *restrict scent, __global float *restrict out,
                  __global uint *restrict styles) {
    __constant mw_scent_args *grid = &args->scent;
    ground_probe ground = make_ground_probe(args, pages, bricks);
    FOR_EACH (i, 4 * grid->cells[0] * grid->cells[2], 1) {
        const int kind = i % 4 > 0;
        int3 cell = (int3)(i / 4 % grid->cells[0], 0, i / 4 / grid->cells[0]), best = cell;
        float strongest = 0.0f;
        for (; cell.y < grid->cells[1]; cell.y++) {
            const float found = scent[scent_index(grid, kind, cell)];
            if (found > CLEARLY_STRONGER * strongest) {
                best = cell;
                strongest = found;
            }
        }

        const float3 jitter = (float3)(random_for(args, i, 0), 0.5f, random_for(args, i, 1));
        float3 point = LOAD_POINT(grid->origin) + (convert_float3(best) + jitter) * grid->cell;
        const float strength = clamped(1.0f + log(lane_max(strongest, 1e-9f)) * 0.25f, 0.0f, 1.0f);
        for (int k = 0; k < 2 && strength > 0.0f; k++) {
            const float4 found = probe_at(&ground, point);
            point -= found.xyz * (found.w - 0.05f * args->size);
        }
        store_float3(point, out + i, stride);
        styles[i] = kind == SCENT_FOOD ? FOOD_COLOR : HOME_COLOR;
        styles[stride + i] = as_uint(0.2f * grid->cell * strength);
    }
}

/* Moves the ants.
 *
 * A grounded ant keeps its clearance from the nearest surface, whichever way that faces. It
 * tilts toward the normals at its centre and its four corners, so a wall ahead tips it up
 * before it arrives. Its gait advances with the distance that its feet must cover, not with
 * time, so a planted foot never slides.
 *
 * Each ant decides alone. They then move a vector at a time, and `active` names the lanes that a
 * function is to change. */
#include "kernels/colony/colony.clh"

typedef struct {
    __constant mw_colony_args *args;
    ground_probe *ground;
    __global uint *ants; /* These two point at the first lane's first word. */
    __global const uint *senses;
    uintn number;
    floatn size, clearance;
    intn act, grounded, on_feet;
    vec3n at, heading, up;
} walker;

INLINE void hatch(walker *own, intn active) {
    __constant mw_colony_args *args = own->args;
    floatn cosine,
        sine = sine_and_cosine_of(2.0f * M_PI_F * random_for(args, own->number, 0), &cosine);
    const vec3n heading = vec3(cosine, 0.0f, sine), up = spread3(Y_AXIS);
    const floatn away = args->nest.radius * (1.2f + random_for(args, own->number, 1));
    const vec3n at =
        add_scaled3(add_scaled3(splat3(args->nest.nodes[0]), up, own->clearance), heading, away);

    own->heading = choose3(active, heading, own->heading);
    own->up = choose3(active, up, own->up);
    own->at = choose3(active, at, own->at);
}

/* Probes at the ant's centre. The other lanes keep what was `found`. */
INLINE void probe_again(walker *own, intn active, nearest_ground *found) {
    const nearest_ground now = probe_ground(own->ground, own->at, active);
    found->normal = choose3(active, now.normal, found->normal);
    found->gap = CHOOSE(active, now.gap, found->gap);
}

/* Moves a buried ant out of the rock: by the shortest way if the field shows one, and otherwise
 * upward. */
INLINE nearest_ground escape_rock(walker *own, intn active) {
    nearest_ground found = probe_ground(own->ground, own->at, active);
    active &= found.gap < 0.0f;
    for (int i = 0; i < 64 && ANY(active); i++) {
        const intn knows_way = IN_ALL_LANES(i % 8 < 4) & (dot3(found.normal, found.normal) > 0.0f);
        const vec3n move = choose3(knows_way, scale3(found.normal, own->clearance - found.gap),
                                   spread3(Y_AXIS * 2.0f * own->args->field.voxel));
        own->at = choose3(active, add3(own->at, move), own->at);
        probe_again(own, active, &found);
        active &= found.gap < 0.0f;
    }
    return found;
}

/* A dead ant cannot cling to steep ground. */
INLINE intn can_hold(const walker *own, nearest_ground found) {
    return (own->act < ACT_DYING) | (found.normal.y > 0.5f);
}

INLINE void fall(walker *own, intn active, nearest_ground *found) {
    __constant mw_colony_args *args = own->args;
    const vec3n before = load_vectors(ANT_MEMBER(own->ants, velocity));
    vec3n velocity = add_scaled3(before, splat3(args->gravity), args->seconds);
    velocity =
        scale3(velocity, lane_min(TERMINAL_SPEED * own->size / (length3(velocity) + 1e-20f), 1.0f));

    floatn left = args->seconds;
    intn flying = active;
    for (int i = 0; i < 8; i++) {
        const intn touches = flying & (found->gap <= 1.05f * own->clearance);
        own->grounded |= touches & can_hold(own, *found);
        velocity =
            add_scaled3(velocity, found->normal,
                        CHOOSE(touches, -lane_min(dot3(velocity, found->normal), 0.0f), 0.0f));
        own->at =
            add_scaled3(own->at, found->normal, CHOOSE(touches, own->clearance - found->gap, 0.0f));
        flying &= !own->grounded & (left > 0.0f);
        if (!ANY(flying)) {
            break;
        }

        const floatn room = lane_max(found->gap - own->clearance, 0.5f * own->clearance);
        const floatn taken =
            CHOOSE(flying, lane_min(room / (length3(velocity) + 1e-20f), left), 0.0f);
        own->at = add_scaled3(own->at, velocity, taken);
        left -= taken;
        probe_again(own, flying, found);
    }
    store_vectors(choose3(active, choose3(own->grounded, zero3(), velocity), before),
                  ANT_MEMBER(own->ants, velocity));
    probe_again(own, active & own->grounded, found);

    floatn cosine,
        sine =
            sine_and_cosine_of(CHOOSE(own->grounded, 0.0f, TUMBLE_RATE * args->seconds), &cosine);
    own->up =
        choose3(active, normalize3(combine3(own->up, cosine, cross3(own->heading, own->up), sine)),
                own->up);
}

/* Tilts the ant toward the ground's normal, and returns the angle. */
INLINE floatn lean(walker *own, intn active, nearest_ground found) {
    const vec3n left = cross3(own->up, own->heading);
    const floatn falloff = 1.0f / (3.0f * own->clearance);
    vec3n sum = found.normal;
    for (int corner = 0; corner < 4; corner++) {
        const vec3n arm =
            combine3(own->heading, corner & 1 ? 0.3f : -0.3f, left, corner & 2 ? 0.2f : -0.2f);
        const nearest_ground probe =
            probe_ground(own->ground, add_scaled3(own->at, arm, own->size), active);
        sum = add_scaled3(sum, probe.normal, clamped(1.0f - probe.gap * falloff, 0.1f, 1.0f));
    }

    /* On its back, it rolls over its side. */
    const vec3n wanted = normalize3(sum);
    vec3n toward = flatten3(wanted, own->up);
    const vec3n rolling =
        normalize3(add_scaled3(toward, left, CHOOSE(dot3(wanted, left) < -0.3f, -0.3f, 0.3f)));
    toward = choose3(dot3(wanted, own->up) > 0.0f, toward, rolling);

    const vec3n tilt = scale3(toward, lane_min(1.6f, 1.0f / (length3(toward) + 1e-20f)) *
                                          lane_min(TILT_RATE * own->args->seconds, 0.5f));
    own->up = choose3(active, normalize3(add3(own->up, tilt)), own->up);
    own->heading = choose3(active, normalize3(flatten3(own->heading, own->up)), own->heading);
    return length3(tilt);
}

/* 1 or -1 if the ant is near a side of the world and should go that way along an axis. */
INLINE floatn way_inward(const walker *own, floatn place, int axis) {
    return CHOOSE(place < own->args->low[axis] + 2.0f * own->size, 1.0f, 0.0f) -
           CHOOSE(place > own->args->high[axis] - 2.0f * own->size, 1.0f, 0.0f);
}

/* Returns the fraction of its full speed, and sets that of its full rate of turning. If its goal is
 * behind it, it turns on the spot. */
INLINE floatn steer(const walker *own, floatn *turning) {
    __constant mw_colony_args *args = own->args;
    const floatn wander =
        2.0f * blend(random_for(args, own->number, 2 + args->beat),
                     random_for(args, own->number, 3 + args->beat), args->beat_fraction) -
        1.0f;
    const vec3n inward = vec3(way_inward(own, own->at.x, 0), 0.0f, way_inward(own, own->at.z, 2));
    const vec3n wish = choose3(dot3(inward, inward) > 0.0f, inward,
                               load_vectors(SENSES_MEMBER(own->senses, wish)));
    const vec3n way = normalize3(add_scaled3(flatten3(wish, own->up), own->heading, 0.02f));
    const floatn ahead = dot3(way, own->heading), aside = dot3(way, cross3(own->up, own->heading));
    const floatn turn = CHOOSE(ahead > 0.0f, 1.5f * aside, CHOOSE(aside < -0.05f, -1.5f, 1.5f));
    const floatn vigour = 0.8f + 0.3f * random_for(args, own->number, 1);

    const intn is_steered = as_intn(own->number) == args->steered;
    *turning = CHOOSE(is_steered, args->steer[1], clamped(turn + 0.45f * wander, -1.0f, 1.0f));
    return CHOOSE(is_steered, args->steer[0], vigour * clamped(0.3f + ahead, 0.0f, 1.0f));
}

/* A point of the body, in ant lengths to its left and ahead. */
INLINE vec3n on_body(const walker *own, floatn left, floatn ahead) {
    return add_scaled3(own->at, combine3(cross3(own->up, own->heading), left, own->heading, ahead),
                       own->size);
}

/* Casts a ray down from above the wanted spot, or out from the hip if a wall is in the way. `leg`
 * is a left one, and `side` is -1 to mean its partner. */
INLINE vec3n find_foothold(const walker *own, intn active, int leg, floatn side, vec3n lead) {
    const vec3n hip = on_body(own, HIP_X(leg) * side, HIP_Z(leg));
    const vec3n over = add3(on_body(own, FOOT_X(leg) * side, FOOT_Z(leg)), lead);
    nearest_ground found = probe_ground(own->ground, over, active);
    const intn is_blocked = active & (found.gap < 0.0f);
    const vec3n start = choose3(is_blocked, hip, over);
    const vec3n direction =
        choose3(is_blocked, normalize3(subtract3(over, hip)), scale3(own->up, -1.0f));
    if (ANY(is_blocked)) {
        found = probe_ground(own->ground, start, active);
    }

    floatn travelled = 0.0f;
    intn is_off = active & (fabs(found.gap) > 0.002f * own->size);
    for (int i = 0; i < 3 && ANY(is_off); i++) {
        const floatn further =
            clamped(travelled + found.gap / lane_max(-dot3(found.normal, direction), 0.5f), 0.0f,
                    CHOOSE(is_blocked, 0.6f, 0.32f) * own->size);
        travelled = CHOOSE(is_off, further, travelled);
        found = probe_ground(own->ground, add_scaled3(start, direction, travelled), active);
        is_off &= fabs(found.gap) > 0.002f * own->size;
    }

    const vec3n reach =
        subtract3(add3(start, combine3(direction, travelled, found.normal, -found.gap)), hip);
    return add_scaled3(
        hip, reach, lane_min((COXA + FEMUR + TIBIA) * own->size / (length3(reach) + 1e-20f), 1.0f));
}

/* Moves a foot a fraction of the way to `goal`. */
INLINE void move_foot(const walker *own, intn active, int leg, vec3n goal, floatn fraction) {
    const vec3n foot = load_vectors(ANT_FOOT(own->ants, leg));
    store_vectors(choose3(active, blend3(foot, goal, fraction), foot), ANT_FOOT(own->ants, leg));
}

/* Moves each swinging foot toward a foothold half a stride ahead, in the direction that its hip
 * is moving. */
INLINE void take_strides(walker *own, intn active, vec3n move, floatn turn, floatn tilt) {
    floatn swing = LOAD_FLOATS(ANT_MEMBER(own->ants, swing));
    const intn tripod = LOAD_INTS(ANT_MEMBER(own->ants, tripod));
    const floatn effort = length3(move) + (0.55f * fabs(turn) + 0.4f * tilt) * own->size;
    const floatn gain =
        lane_max(CHOOSE(effort > 1e-3f * own->size, effort / (STRIDE * own->size), 0.0f),
                 CHOOSE(swing > 0.0f, 3.0f * own->args->seconds, 0.0f));
    const intn steps = active & (gain > 0.0f);
    const floatn ahead =
        (0.5f + lane_max(1.0f - swing - gain, 0.0f) * 0.5f) / CHOOSE(steps, gain, 1.0f);
    const floatn fraction = lane_min(gain / (1.0f - swing), 1.0f);

    /* One leg of each pair is in the air. */
    for (int leg = 0; leg < LEGS && ANY(steps); leg += 2) {
        const intn is_left = tripod == TRIPOD_OF(leg);
        const floatn side = CHOOSE(is_left, 1.0f, -1.0f);
        const vec3n arc =
            combine3(cross3(own->up, own->heading), FOOT_Z(leg), own->heading, -FOOT_X(leg) * side);
        const vec3n lead = scale3(add_scaled3(move, arc, turn * own->size), ahead);
        const vec3n foothold = find_foothold(own, steps, leg, side, lead);
        move_foot(own, steps & is_left, leg, foothold, fraction);
        move_foot(own, steps & !is_left, leg + 1, foothold, fraction);
    }

    swing += CHOOSE(active, gain, 0.0f);
    const intn lands = active & (swing >= 0.98f);
    STORE_INTS(tripod ^ (lands & 1), ANT_MEMBER(own->ants, tripod));
    STORE_FLOATS(CHOOSE(lands, 0.0f, swing), ANT_MEMBER(own->ants, swing));
}

/* Moves the grounded ants, and returns which are upright. */
INLINE intn stand(walker *own, nearest_ground found, intn was_footed) {
    __constant mw_colony_args *args = own->args;
    const intn active = own->grounded;
    const floatn tilt = lean(own, active, found);
    const intn is_upright = active & (dot3(own->up, found.normal) > 0.2f);
    const intn walks = is_upright & (own->act == ACT_WALK);

    floatn turning;
    const floatn pace = steer(own, &turning);
    const floatn turn = CHOOSE(walks | (is_upright & (own->act == ACT_ATTACK)),
                               turning * TURN_RATE * args->seconds, 0.0f);
    floatn cosine, sine = sine_and_cosine_of(turn, &cosine);
    own->heading = combine3(own->heading, cosine, cross3(own->up, own->heading), sine);

    const vec3n from = own->at;
    own->at =
        add_scaled3(own->at, own->heading, CHOOSE(walks, pace * args->speed * args->seconds, 0.0f));
    found = probe_ground(own->ground, own->at, active);
    const floatn rise = lane_max(own->clearance - found.gap, -2.0f * args->speed * args->seconds);
    own->at = add_scaled3(own->at, found.normal, CHOOSE(active, rise, 0.0f));
    take_strides(own, is_upright & was_footed, subtract3(own->at, from), turn, tilt);
    return is_upright;
}

INLINE void place_all_feet(walker *own, intn active) {
    for (int leg = 0; leg < LEGS; leg++) {
        vec3n foot =
            add_scaled3(on_body(own, FOOT_X(leg), FOOT_Z(leg)), own->up, -CLEARANCE * own->size);
        if (ANY(active & own->on_feet)) {
            foot = choose3(
                own->on_feet,
                find_foothold(own, active & own->on_feet, leg & ~1, LEG_SIDE(leg), zero3()), foot);
        }
        store_vectors(choose3(active, foot, load_vectors(ANT_FOOT(own->ants, leg))),
                      ANT_FOOT(own->ants, leg));
    }
    STORE_FLOATS(CHOOSE(active, 0.0f, LOAD_FLOATS(ANT_MEMBER(own->ants, swing))),
                 ANT_MEMBER(own->ants, swing));
}

INLINE void move_ants(walker *own, intn active) {
    __constant mw_colony_args *args = own->args;
    const intn was_footed = LOAD_INTS(ANT_MEMBER(own->ants, on_feet)) != 0;
    const intn is_carried =
        (LOAD_INTS(SENSES_MEMBER(own->senses, carrier)) != 0) & (own->act == ACT_DEAD);
    own->at = choose3(is_carried, load_vectors(SENSES_MEMBER(own->senses, held[0])), own->at);
    own->heading =
        choose3(is_carried, load_vectors(SENSES_MEMBER(own->senses, held[1])), own->heading);
    own->up = choose3(is_carried, load_vectors(SENSES_MEMBER(own->senses, held[2])), own->up);

    nearest_ground found = escape_rock(own, active);
    const intn clings =
        active & (LOAD_INTS(ANT_MEMBER(own->ants, grounded)) != 0) & can_hold(own, found);
    const intn dies =
        (own->act == ACT_DYING) & (LOAD_FLOATS(ANT_MEMBER(own->ants, mind.clock)) == 0.0f);
    STORE_INTS(LOAD_INTS(ANT_MEMBER(own->ants, curled)) | (dies & !clings & 1),
               ANT_MEMBER(own->ants, curled));

    const floatn furthest = lane_min(own->clearance + FOOTING * own->size,
                                     args->has_field ? 2.9f * args->field.voxel : MAXFLOAT);
    own->grounded = clings & (found.gap < furthest) & !is_carried;
    const intn falls = active & !own->grounded & !is_carried;
    if (ANY(falls)) {
        fall(own, falls, &found);
    }

    own->on_feet = 0;
    if (ANY(own->grounded)) {
        own->on_feet = stand(own, found, was_footed);
    }

    own->at.x = clamped(own->at.x, args->low[0], args->high[0]);
    own->at.z = clamped(own->at.z, args->low[2], args->high[2]);
    const intn has_no_gait = active & !(own->on_feet & was_footed);
    if (ANY(has_no_gait)) {
        place_all_feet(own, has_no_gait);
    }
}

/* The drawn body follows the ant, which has just made `move`. */
INLINE void trail_body(const walker *own, vec3n move) {
    __constant float(*follow)[3] = own->args->follow;
    const vec3n lag = load_vectors(ANT_MEMBER(own->ants, lag));
    const vec3n velocity = load_vectors(ANT_MEMBER(own->ants, body_velocity));
    const vec3n next =
        add_scaled3(combine3(lag, follow[0][0], velocity, follow[0][1]), move, follow[0][2]);
    const vec3n pulled =
        add_scaled3(combine3(lag, follow[1][0], velocity, follow[1][1]), move, follow[1][2]);
    const floatn kept = lane_min(MAX_LAG * own->size / (length3(next) + 1e-20f), 1.0f);

    store_vectors(scale3(next, kept), ANT_MEMBER(own->ants, lag));
    store_vectors(blend3(scale3(move, 1.0f / lane_max(own->args->seconds, 1e-6f)), pulled, kept),
                  ANT_MEMBER(own->ants, body_velocity));
}

/* Returns whether the ant is to be replaced by a new one, and then clears its state. */
INLINE bool think(__constant mw_colony_args *args, uint i, bool is_new, bool at_foe, bool rests,
                  __global const uint *all_senses, __global uint *ants, __global int *tallies) {
    const mw_ant_state ant = load_ant(ants, i);
    mw_ant_mind mind = ant.mind;
    const mw_ant_senses senses = load_senses(all_senses, i);
    int tally = HATCHES;
    if (!is_new) {
        const bool is_free = ant.on_feet && (int)i != args->steered;
        tally = decide(&mind, &senses, args->seconds, is_free, at_foe,
                       args->has_queen && i == 0 ? senses.may_drop : rests);
    }

    if (tally >= 0) {
        atomic_inc(tallies + tally);
    }
    if (tally == HATCHES) {
        clear_ant(ants, i);
        return true;
    }
    store_mind(mind, ants, i);
    return false;
}

/* Advances a vector of ants, from number `first` on. */
OUT_OF_LINE void advance_ants(__constant mw_colony_args *restrict args, uint first, bool is_new,
                              ground_probe *restrict ground, __global const uint *restrict senses,
                              __global uint *restrict ants, __global int *restrict tallies) {
    walker own;
    own.args = args;
    own.ground = ground;
    own.ants = ants + word_index(first, WORDS(mw_ant_state), 0);
    own.senses = senses + word_index(first, WORDS(mw_ant_senses), 0);
    own.number = as_uintn((int)first + LANE_NUMBERS);
    own.size = size_of(args, own.number);
    own.clearance =
        lane_min(CLEARANCE * own.size, args->has_field ? 2.0f * args->field.voxel : MAXFLOAT);
    own.at = load_vectors(ANT_MEMBER(own.ants, at));
    own.heading = load_vectors(ANT_MEMBER(own.ants, heading));
    own.up = load_vectors(ANT_MEMBER(own.ants, up));

    const floatn foe_distance = LOAD_FLOATS(SENSES_MEMBER(own.senses, foe_distance));
    const uint at_foe = lane_bits(
        (foe_distance < REACH * own.size) &
        (dot3(load_vectors(SENSES_MEMBER(own.senses, foe)), own.heading) > 0.7f * foe_distance));
    const uint rests = lane_bits(random_for(args, ~own.number, args->tick) < 0.04f * args->seconds);
    int hatches = 0;
    for (uint lane = 0; lane < LANES && first + lane < args->count; lane++) {
        hatches |= think(args, first + lane, is_new, at_foe >> lane & 1, rests >> lane & 1, senses,
                         ants, tallies)
                   << lane;
    }
    if (hatches) {
        hatch(&own, ((intn)(hatches) >> LANE_NUMBERS & 1) != 0);
    }

    const vec3n from = own.at;
    own.act = LOAD_INTS(ANT_MEMBER(own.ants, mind.act));
    move_ants(&own, as_intn(own.number) < args->count);
    trail_body(&own, subtract3(own.at, from));

    STORE_INTS(own.grounded & 1, ANT_MEMBER(own.ants, grounded));
    STORE_INTS(own.on_feet & 1, ANT_MEMBER(own.ants, on_feet));
    store_vectors(own.at, ANT_MEMBER(own.ants, at));
    store_vectors(own.heading, ANT_MEMBER(own.ants, heading));
    store_vectors(own.up, ANT_MEMBER(own.ants, up));
}

/* Intel's CPU runtime misplaces feet if it vectorises this kernel across work-items. */
#ifdef cl_intel_vec_len_hint
#define NOT_VECTORISED __attribute__((intel_vec_len_hint(1)))
#else
#define NOT_VECTORISED
#endif

/* With `is_new`, every ant hatches first. */
NOT_VECTORISED
KERNEL walk(__constant mw_colony_args *restrict args, int is_new,
            __global const uint *restrict pages, __global const short *restrict bricks,
            __global const uint *restrict all_senses, __global uint *restrict ants,
            __global int *restrict tallies) {
    ground_probe ground = make_ground_probe(args, pages, bricks);
    FOR_EACH (i, args->count, LANES) {
        advance_ants(args, i, is_new, &ground, all_senses, ants, tallies);
    }
}

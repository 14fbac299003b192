/* The bones of the ants, for the skinning kernel.
 *
 * An ant's pose starts from the keys of its action. Searching antennae, the weight of a load
 * and dying twitches are layered on top, and inverse kinematics makes each leg reach its foot. */
#include "kernels/colony/bones.clh"

/* Where the bones of a vector of ants go. */
typedef struct {
    __global float4 *bones;
    uint count;
} skeletons;

/* A call would copy a frame that it is given by value, so this and turn() take pointers. */
OUT_OF_LINE void store_bone(skeletons out, int number, const frame *restrict bone) {
    write_bones(*bone, out.count, out.bones + number * JOINT_FLOATS / 4);
}

INLINE void write_bone(skeletons out, int number, frame bone) {
    store_bone(out, number, &bone);
}

INLINE frame scaled(frame bone, floatn scale) {
    const frame made = {scale3(bone.x, scale), scale3(bone.y, scale), scale3(bone.z, scale),
                        bone.origin};
    return made;
}

INLINE vec3n place_in(frame parent, vec3n point) {
    return add_scaled3(
        add_scaled3(add_scaled3(parent.origin, parent.x, point.x), parent.y, point.y), parent.z,
        point.z);
}

/* Turns two axes about the third, the first toward the second. */
OUT_OF_LINE void turn(vec3n *restrict first, vec3n *restrict second, floatn angle) {
    floatn cosine, sine = sine_and_cosine_of(angle, &cosine);
    const vec3n turned = combine3(*first, cosine, *second, sine);
    *second = combine3(*second, cosine, *first, -sine);
    *first = turned;
}

/* A child frame at `offset`, turned left by `yaw` and then bowed by `pitch`. */
INLINE frame hinge(frame parent, float3 offset, floatn yaw, floatn pitch) {
    frame child = {parent.x, parent.y, parent.z, place_in(parent, spread3(offset))};
    turn(&child.z, &child.x, yaw);
    turn(&child.y, &child.z, pitch);
    return child;
}

INLINE void sample_acts(__global const float *acts, __global const uint *ants,
                        floatn values[KEY_VALUES]) {
    float each[KEY_VALUES][LANES];
    for (int lane = 0; lane < LANES; lane++) {
        const float clock = as_float(ANT_MEMBER(ants, mind.clock)[lane]);
        __global const float *keys =
            acts + ANT_MEMBER(ants, mind.act)[lane] * ACT_KEYS * KEY_VALUES;
        for (int i = 0; i < ACT_KEYS - 2 && keys[KEY_VALUES + KEY_TIME] <= clock; i++) {
            keys += KEY_VALUES;
        }

        const float t = clamp(
            (clock - keys[KEY_TIME]) / (keys[KEY_VALUES + KEY_TIME] - keys[KEY_TIME]), 0.0f, 1.0f);
#pragma unroll
        for (int i = 0; i < KEY_VALUES; i++) {
            each[i][lane] =
                (keys[KEY_VALUES + i] - keys[i]) * (t * t * (3.0f - 2.0f * t)) + keys[i];
        }
    }

#pragma unroll
    for (int i = 0; i < KEY_VALUES; i++) {
        values[i] = LOAD(float, each[i]);
    }
}

/* The first segment points at the foot, and the other two bend upward, or stretch if they must. */
INLINE void pose_leg(frame thorax, floatn size, int leg, vec3n foot, skeletons out) {
    const vec3n up = scale3(thorax.y, 1.0f / size);
    const vec3n hip = place_in(thorax, spread3((float3)(HIP_X(leg), HIP_Y, HIP_Z(leg))));
    const vec3n outward = normalize3(flatten3(subtract3(foot, hip), up));
    const vec3n root = add_scaled3(hip, outward, COXA * size);

    const floatn distance =
        lane_max(length3(subtract3(foot, root)), 1.01f * (TIBIA - FEMUR) * size);
    const floatn stretch = lane_max(size, distance * (1.0f / (0.98f * (FEMUR + TIBIA))));
    const floatn a = FEMUR * stretch, b = TIBIA * stretch;
    const vec3n along = normalize3(subtract3(foot, root)), side = cross3(up, outward);
    const floatn ahead = (a * a - b * b + distance * distance) / (2.0f * distance);
    const vec3n knee = add3(root, combine3(along, ahead, cross3(along, side),
                                           sqrt(lane_max(a * a - ahead * ahead, 0.0f))));

    const int first = BONE_LEG + 3 * leg;
    write_bone(out, first, segment(hip, root, COXA, up, size));
    write_bone(out, first + 1,
               segment(root, knee, FEMUR, cross3(subtract3(knee, root), side), size));
    write_bone(out, first + 2,
               segment(knee, foot, TIBIA, cross3(subtract3(foot, knee), side), size));
}

/* What the parts of a pose share. */
typedef struct {
    __global const uint *ants;
    floatn key[KEY_VALUES];
    floatn size, time, gait, loaded, lively;
} poser;

INLINE void pose_head(const poser *own, frame head, skeletons out) {
    const intn has_soil = LOAD_INTS(ANT_MEMBER(own->ants, mind.cargo)) == CARGO_SOIL;
    const frame crumb = {head.x, head.y, head.z, place_in(head, vec3(0.0f, -0.02f, 0.26f))};
    write_bone(out, BONE_HEAD, head);
    write_bone(out, BONE_CRUMB, scaled(crumb, CHOOSE(has_soil, 1.0f, 0.0f)));

    const floatn search =
        CHOOSE(LOAD_INTS(ANT_MEMBER(own->ants, mind.act)) == ACT_HIT, 0.0f, own->lively);
    for (int k = 0; k < 2; k++) {
        const float side = LEG_SIDE(k);
        const frame scape =
            hinge(head, (float3)(0.03f * side, 0.045f, 0.12f),
                  side * (0.6f + 0.3f * search * sine_of(7.0f * own->time + 2.0f * k)),
                  0.2f * search * sine_of(5.0f * own->time + (float)k) - 0.8f * own->lively);
        write_bone(out, BONE_MANDIBLE + k,
                   hinge(head, (float3)(0.035f * side, -0.025f, 0.16f),
                         side * (own->key[KEY_JAWS] + 0.3f * own->loaded), 0.0f));
        write_bone(out, BONE_ANTENNA + 2 * k, scape);
        write_bone(out, BONE_ANTENNA + 2 * k + 1,
                   hinge(scape, (float3)(0.0f, 0.0f, SCAPE), -0.5f * side,
                         1.15f + 0.35f * search * sine_of(11.0f * own->time + 3.0f * k)));
    }
}

INLINE void pose_legs(const poser *own, frame thorax, vec3n up, skeletons out) {
    const floatn fading = 0.4f / (1.0f + 0.1f * LOAD_FLOATS(ANT_MEMBER(own->ants, mind.clock)));
    const intn on_feet = LOAD_INTS(ANT_MEMBER(own->ants, on_feet)) != 0;
    const intn tripod = LOAD_INTS(ANT_MEMBER(own->ants, tripod));
    for (int leg = 0; leg < LEGS; leg++) {
        const floatn beat = sine_of(2.0f * own->time + 2.3f * leg);
        const floatn flail = sine_of(22.0f * own->time + 2.0f * leg);
        const floatn twitch = lane_max(beat - 0.8f, 0.0f) * flail * fading;
        const vec3n tucked = place_in(
            thorax, vec3(0.45f * FOOT_X(leg), twitch - 0.27f, 0.4f * FOOT_Z(leg) + twitch));

        const floatn stepping = CHOOSE(tripod == TRIPOD_OF(leg), 0.09f * own->gait, 0.0f);
        const floatn lift = CHOOSE(on_feet, stepping, 0.1f * flail);
        const vec3n foot =
            add_scaled3(load_vectors(ANT_FOOT(own->ants, leg)), up, lift * own->size);
        pose_leg(thorax, own->size, leg, blend3(foot, tucked, own->key[KEY_CURL]), out);
    }
}

/* Poses a vector of ants, from number `first` on. */
OUT_OF_LINE void pose_some(__constant mw_colony_args *restrict args, uint first,
                           __global const uint *restrict ants, __global const float *restrict acts,
                           __global float4 *restrict bones) {
    const skeletons out = {bones + (size_t)first * ANT_BONES * JOINT_FLOATS / 4,
                           args->count - first};
    const intn number = (int)first + LANE_NUMBERS;
    ants += word_index(first, WORDS(mw_ant_state), 0);

    poser own;
    own.ants = ants;
    sample_acts(acts, ants, own.key);
    own.size = size_of(args, as_uintn(number));
    own.time = args->time + convert_floatn(number & 63);
    own.gait = sine_of(M_PI_F * LOAD_FLOATS(ANT_MEMBER(ants, swing)));
    own.loaded = CHOOSE(LOAD_INTS(ANT_MEMBER(ants, mind.cargo)) != CARGO_NONE, 1.0f, 0.0f);
    own.lively = 1.0f - own.key[KEY_CURL];

    const intn curled = LOAD_INTS(ANT_MEMBER(ants, curled)) != 0;
    const vec3n heading = load_vectors(ANT_MEMBER(ants, heading));
    const vec3n up = load_vectors(ANT_MEMBER(ants, up)), left = cross3(up, heading);
    const vec3n centre =
        add3(load_vectors(ANT_MEMBER(ants, at)), load_vectors(ANT_MEMBER(ants, lag)));
    floatn cosine, sine = sine_and_cosine_of(CHOOSE(curled, 0.0f, own.key[KEY_ROLL]), &cosine);
    const frame body = {
        combine3(left, cosine, up, sine), combine3(up, cosine, left, -sine), heading,
        add_scaled3(centre, combine3(heading, own.key[KEY_LUNGE], up, own.key[KEY_RISE]),
                    own.size)};

    const floatn sway =
        CHOOSE(LOAD_INTS(ANT_MEMBER(ants, tripod)) != 0, 0.07f, -0.07f) * own.gait * own.lively;
    const floatn curl = CHOOSE(curled, own.key[KEY_CURL], 0.0f);
    const floatn tail =
        own.key[KEY_TAIL] + 0.04f * own.lively * sine_of(3.0f * own.time) - 0.8f * curl;
    const frame thorax = hinge(scaled(body, own.size), 0.0f, 0.5f * sway, 0.5f * own.key[KEY_BOW]);
    const frame waist = hinge(thorax, (float3)(0.0f, 0.0f, -WAIST_Z), -sway, tail);

    write_bone(out, BONE_THORAX, thorax);
    write_bone(out, BONE_ABDOMEN, waist);
    write_bone(out, BONE_ABDOMEN + 1,
               scaled(hinge(waist, (float3)(0.0f, 0.0f, -PETIOLE), -sway, tail),
                      CHOOSE(own.size > args->size, 1.35f, 1.0f)));
    pose_head(&own,
              hinge(thorax, (float3)(0.0f, 0.03f, NECK_Z), -sway,
                    own.key[KEY_BOW] - 0.25f * own.loaded + 0.7f * curl),
              out);
    pose_legs(&own, thorax, up, out);
}

KERNEL pose_ants(__constant mw_colony_args *restrict args, __global const uint *restrict ants,
                 __global const float *restrict acts, __global float4 *restrict bones) {
    FOR_EACH (i, args->count, LANES) {
        pose_some(args, i, ants, acts, bones);
    }
}

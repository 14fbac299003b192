/* The ants' constants and state, shared by the host and the kernels. Every member is 4 bytes.
 *
 * Lengths with no unit are in ant lengths. An ant's +Z is forward, +Y is up and +X is to its
 * left. */
#ifndef MW_KERNELS_COLONY_ARGS_H
#define MW_KERNELS_COLONY_ARGS_H

#include "kernels/collision/args.h"

#define ANT_SPAN 64 /* Ants that a CPU's work-item takes. */

/* On a device, the structs of this many ants or larvae are interleaved word by word, so that
 * neighbouring lanes read neighbouring addresses. The reference has plain arrays. */
#define ANT_BUNDLE 32

#define QUEEN_SIZE 1.6f

/* The body. Leg 2k is on the left and 2k + 1 on the right, with k = 0 in front. */
#define LEGS 6
#define CLEARANCE 0.2f /* The height of its centre above the ground. */
#define COXA 0.07f
#define FEMUR 0.26f
#define TIBIA 0.35f
#define LEG_SIDE(leg) ((leg) % 2 ? -1.0f : 1.0f)
#define LEG_ROW(leg) ((float)(1 - (int)((leg) / 2))) /* 1 in front, 0 in the middle, -1 behind. */
#define HIP_X(leg) (0.045f * LEG_SIDE(leg))
#define HIP_Y (-0.025f)
#define HIP_Z(leg) (0.02f + 0.065f * LEG_ROW(leg))
#define END_FOOT_REACH(leg) ((leg) < 2 ? 0.3f : 0.36f)
#define FOOT_X(leg) (LEG_SIDE(leg) * ((leg) / 2 == 1 ? 0.46f : END_FOOT_REACH(leg)))
#define FOOT_Z(leg) (0.4f * LEG_ROW(leg))
#define TRIPOD_OF(leg) (((leg) + (leg) / 2) % 2)
#define STRIDE 0.3f /* How far the body goes while a tripod is in the air. */
#define JAWS_AHEAD 0.42f

#define BONE_THORAX 0
#define BONE_HEAD 1
#define BONE_ABDOMEN 2  /* Two. */
#define BONE_MANDIBLE 4 /* One a side. */
#define BONE_ANTENNA 6  /* Two a side. */
#define BONE_CRUMB 10
#define BONE_LEG 11 /* Three a leg. */
#define ANT_BONES (BONE_LEG + 3 * LEGS)
#define NECK_Z 0.15f
#define WAIST_Z 0.12f
#define PETIOLE 0.08f
#define SCAPE 0.16f

/* Movement. Rates of turning are in radians a second. */
#define TURN_RATE 4.5f
#define TILT_RATE 9.0f
#define TUMBLE_RATE 3.5f
#define TERMINAL_SPEED 25.0f
#define FOOTING 0.3f /* It loses its footing if the ground is this much further than CLEARANCE. */
#define REACH 0.75f  /* How near its centre must be to what it takes or bites. */
#define MAX_LAG 0.1f /* How far its drawn body may trail its position. */
#define SEPARATION 0.9f
#define SIGHT 2.6f

enum {
    ACT_WALK,
    ACT_IDLE,
    ACT_ATTACK,
    ACT_HIT,
    ACT_PICK_UP,
    ACT_PUT_DOWN,
    ACT_DYING,
    ACT_DEAD,
    ACT_COUNT
};
enum {
    CARGO_NONE,
    CARGO_LARVA,
    CARGO_CORPSE,
    CARGO_SOIL
};

typedef struct mw_ant_mind {
    int act;
    float clock; /* Since the act began, s. */
    int cargo;
    /* The cargo that it is picking up, and the index of that food cluster or dead ant. */
    int wanted, cargo_index;
    int wounds;
    int strikes; /* Its jaws closed in the last tick. */
    float since; /* Seconds since it left the source of the scent that it lays. */
} mw_ant_mind;

typedef struct mw_ant_state {
    mw_ant_mind mind;
    int grounded;
    int on_feet; /* Grounded, and the right way up. */
    int curled;  /* It died on a wall. */
    float at[3], heading[3], up[3];
    float velocity[3];              /* While it falls. */
    float lag[3], body_velocity[3]; /* The drawn body follows `at`, and is `lag` away from it. */

    int tripod;          /* Which tripod of legs is in the air, or will be next. */
    float swing;         /* That tripod's progress through its step, from 0 to 1. */
    float feet[LEGS][3]; /* Points on the ground. A foot in the air is drawn above its point. */
} mw_ant_state;

/* What an ant senses in a tick, before any ant moves. */
typedef struct mw_ant_senses {
    float wish[3]; /* The direction that it wants to go in, or zeros. */
    float foe[3], foe_distance;
    int hits;
    int offer, cargo_index; /* The cargo within its reach, and that cargo's index. */
    int granted;            /* It has won its claim on what it is picking up. */
    int at_home, may_drop;
    int carrier; /* One more than the number of the ant that carries it, or 0. */
    int is_buried;
    float held[3][3]; /* If it is carried: its position, heading and up. */
} mw_ant_senses;

#define MAX_FOODS 16
enum {
    TALLY_DELIVERED,
    TALLY_BITES,
    TALLY_DIED,
    TALLY_BURIED,
    TALLY_TAKEN,
    TALLY_COUNT = TALLY_TAKEN + MAX_FOODS
};

/* The marks are rebuilt in each tick, by an atomic maximum of an ant's index plus one. They
 * hold two spatial hash tables, for the living and the dead, and then a claim on each ant and
 * each food cluster. */
#define MARK_CELL 1.0f
#define MARK_HELD 0x40000000u /* Flags the claim of an ant that is already carrying the thing. */

/* Scent is two grids, one after the other, with a vector's worth of padding at each end. */
#define SCENT_HOME 0
#define SCENT_FOOD 1
#define SCENT_PADDING 16
/* The scent that an ant lays falls to 1/e this many seconds after it leaves the source. */
#define SCENT_FALL 4.0f
#define FAINTEST_HOME 1e-14f
#define FAINTEST_FOOD 1e-4f
#define SENSORS 8
#define CLEARLY_STRONGER 1.001f /* Two cells often hold the same scent, but for rounding. */
#define HOME_COLOR 0xa0ffd090u  /* For drawing: alpha, blue, green and red. */
#define FOOD_COLOR 0xe040c8ffu

typedef struct mw_scent_args {
    int cells[3]; /* The first is a multiple of 16. */
    float origin[3], cell;
} mw_scent_args;

/* The nest is a line of tunnels from the entrance. The chamber is at the last node but one. */
#define NEST_NODES 5
#define CHAMBER_NODE 3

typedef struct mw_nest_args {
    float nodes[NEST_NODES][3];
    float radius;  /* Of a tunnel, m. */
    float dug;     /* How far digging has come, counted in nodes. */
    float chamber; /* Its radius so far, m. */
    int has_store; /* The chamber is done, and larvae go there. */
    float store[3];
} mw_nest_args;

typedef struct mw_colony_args {
    int count;
    unsigned int table_size; /* A power of two. */
    unsigned int seed, tick;
    float seconds;
    float time; /* Wraps around at a whole number of every animation's period. */
    /* Counts half seconds. An ant's wandering is drawn at each, and blended between them. */
    unsigned int beat;
    float beat_fraction;

    float size, speed; /* m, m/s */
    float gravity[3];
    /* A matrix that gives the body's new lag and velocity from the old ones and its move. */
    float follow[2][3];
    int has_queen, last_digger, lays_scent;
    int steered;
    float steer[2];

    int has_field; /* Without a field, the ground is level at `low`. */
    mw_field_args field;
    float low[3], high[3];

    mw_scent_args scent;
    mw_nest_args nest;
    int food_count, larvae;
    float foods[MAX_FOODS][3];
} mw_colony_args;

/* The values in one key of an action's animation. Angles are in radians. */
#define ACT_KEYS 5
enum {
    KEY_TIME,
    KEY_LUNGE,
    KEY_RISE,
    KEY_BOW,
    KEY_JAWS,
    KEY_TAIL,
    KEY_CURL,
    KEY_ROLL,
    KEY_VALUES
};

/* Larvae: one for each ant to carry, a heap at the store, and a heap at each food cluster. */
#define HEAP_SIZE 14
#define LARVA_POINTS 5
#define LARVA_LINK 0.1f
#define LARVA_RADIUS 0.065f
#define LARVA_BEND 40.0f /* Degrees at each point. */

typedef struct mw_larva_state {
    int shown;
    float points[LARVA_POINTS][3];
} mw_larva_state;

#endif

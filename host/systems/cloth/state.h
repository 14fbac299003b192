/* The state of a cloth, and what its two back ends supply. */
#ifndef MW_SYSTEMS_CLOTH_STATE_H
#define MW_SYSTEMS_CLOTH_STATE_H

#include "base/params.h"
#include "geometry/primitives.h"
#include "kernels/cloth/args.h"
#include "systems/character/state.h"
#include "systems/cloth/fabric.h"
#include "systems/collision/obstacles.h"
#include "systems/noise/noise.h"

/* A pinned particle. Positions are measured from the cloth's origin. */
typedef struct mw_pin {
    uint32_t particle;
    float mass;  /* What the particle weighs when it is freed. */
    float at[3]; /* Its position before the next step. */
    float to[3]; /* Its position after it. */
} mw_pin;

/* Each particle's tether to each of `count` groups of pins. The arrays go group by group. */
typedef struct mw_tethers {
    int count;
    float *lengths;
    uint32_t *anchors; /* Indices into the list of pins. */
} mw_tethers;

/* What is decided for a cloth before its step. */
typedef struct mw_cloth_plan {
    double seconds;
    int slices, substeps; /* Each slice has the same number of substeps. */
    bool saves_checkpoint;
    bool places_pins; /* Each pin gets its position, and the velocity that takes it to the next. */
    bool pins_move;   /* One of those velocities is not 0. */
    mw_noise_frame gusts;

    const struct mw_cloth_group *group; /* NULL if only its particles collide. */
    /* For the group, in m/s: the speed of its fastest pin or collider, and what gravity adds.
     */
    double driven_speed, gravity_speed;
} mw_cloth_plan;

/* Cloths whose contacts are solved together: all those of a step that have self-collision, or one
 * other that a solid could poke through. */
typedef struct mw_cloth_group {
    mw_cloth **members;
    size_t member_count;
    size_t count; /* Of particles. */
    bool collides_with_itself;
    bool walks_trees; /* Its own, or a skin's. */

    int slices;
    double slice;   /* s */
    double deepest; /* The most that a contact corrects at once, m. */

    /* In the step: for each m/s of its fastest particle, and at least. */
    double searches_per_speed, least_searches;
    bool is_timed_by_device; /* The back end skips the searches that are not due. */
    int interval;            /* If not, the slices from one search to the next. */
} mw_cloth_group;

/* The slices from one search to the next. */
typedef struct mw_cloth_interval {
    int first;
    double from, to; /* Fractions of the step. */
    double seconds;
} mw_cloth_interval;

/* Cloths that take a step together. */
typedef struct mw_cloth_batch {
    mw_cloth *const *cloths;
    size_t count;
    mw_cloth_group *groups;
    size_t group_count;
    mw_cloth **members; /* Those of all the groups. */
} mw_cloth_batch;

#define MW_BINDING_JOINTS 8

/* It is saved as it is, so it has no padding. */
typedef struct mw_skin_binding {
    uint32_t corners[3]; /* Of a triangle of the skin. */
    float weights[3];
    float offset[3]; /* From that point to the particle, before skinning. */
    uint32_t joints[MW_BINDING_JOINTS];
    float joint_weights[MW_BINDING_JOINTS];
    uint32_t follows; /* 1 if it is a pin that follows the skin. */
} mw_skin_binding;

/* See wear.h. */
typedef struct mw_cloth_wear_state {
    struct mw_character *character; /* NULL if it is not worn. */
    size_t rig_vertices;
    int rig_joints;
    float max_stray;
    mw_list bindings; /* Of mw_skin_binding, by particle. */
    mw_list places;   /* Of mw_path_segment: each one's skinned place in the world, in this step. */
    bool has_places;  /* They were found in the last step. */
} mw_cloth_wear_state;

typedef enum mw_cloth_copy {
    MW_CLOTH_CURRENT,
    MW_CLOTH_CHECKPOINT
} mw_cloth_copy;

/* What a back end does for every solver. Positions are measured from the cloth's origin, and a
 * `state` is each particle's position and then each one's velocity. */
typedef struct mw_cloth_backend {
    /* Allocates the state, or replaces it, in the layout that the solver wants. */
    mw_status (*create)(mw_cloth *cloth);
    void (*destroy)(mw_cloth *cloth);
    mw_status (*read)(mw_cloth *cloth, mw_cloth_copy copy, mw_vec *state);
    mw_status (*write)(mw_cloth *cloth, const mw_vec *state);
    /* Reads the position of one particle. */
    mw_status (*locate)(mw_cloth *cloth, size_t particle, float position[3]);
    mw_status (*upload_masses)(mw_cloth *cloth);
    mw_status (*upload_tethers)(mw_cloth *cloth, const mw_tethers *tethers);
    mw_status (*restore_checkpoint)(mw_cloth *cloth);
    /* Fills the `positions` and `normals` buffers. */
    mw_status (*build_surface)(mw_cloth *cloth);

    /* The stages of a step follow. A back end may put off their work until `end`. */

    /* Saves the checkpoints, places the pins and samples the gusts, as each cloth's `step` says. */
    mw_status (*begin)(const mw_cloth_batch *batch);
    /* Changes the velocities by `seconds` of drag and lift on the triangles. */
    mw_status (*apply_wind)(mw_cloth *cloth, double seconds);

    /* Takes `count` substeps from number `first` on, and sweeps each against the solids. */
    mw_status (*advance)(mw_cloth *cloth, int first, int count);
    /* Lists the contacts for the interval that starts with a slice. */
    mw_status (*find_contacts)(const mw_cloth_group *group, int slice);
    /* After a slice, moves the particles so that the contacts keep their gaps. */
    mw_status (*resolve_contacts)(const mw_cloth_group *group, int slice);
    /* After an interval's last slice, undoes any crossing since its start. */
    mw_status (*undo_crossings)(const mw_cloth_group *group, int slice);
    /* Sets each cloth's `report` and `report_due`. */
    mw_status (*end)(const mw_cloth_batch *batch);

    /* Returns whether the back end knows when a search is due, in a group of `count`
     * particles. It may be NULL. */
    bool (*times_searches)(const mw_context *context, size_t count);
} mw_cloth_backend;

struct mw_cloth {
    mw_context *context;
    const mw_cloth_backend *backend;
    const struct mw_cloth_solver *solver;
    mw_cloth_def def; /* Without its lists and its mesh. */
    mw_fabric fabric;
    size_t count; /* Of particles. */
    double time;
    float origin[3]; /* It starts as the definition's; see origin.h. */
    double density;  /* kg/m² */
    char warning[200];

    float *masses; /* kg; infinite for a pinned particle. */
    /* For each kind of spring, the least mass that four of them move. */
    double lightest[MW_SPRING_KINDS];
    mw_list pins;       /* Of mw_pin, by particle. */
    mw_list pin_groups; /* Of mw_pin_group. */
    mw_obstacles obstacles;
    mw_primitives primitives; /* Empty until it first needs contacts. */
    mw_cloth_wear_state wear;
    bool masses_changed, tethers_changed, pins_moved; /* Since they were last uploaded. */
    int tether_count;

    mw_cloth_plan step;
    bool is_listed; /* Only while a list of cloths is checked for repeats. */

    /* The back end's own state. It has one of these. */
    struct mw_device_cloth *device;
    struct mw_reference_cloth *reference;

    /* The checkpoint is the state before the steps that are checked together: one step, or all
     * those of a frame. */
    double checkpoint_age; /* Seconds; 0 if there is no checkpoint. */
    double last_step;      /* s */
    bool unchecked, failed;
    /* It arrives when the context's `staging.completions` reaches `report_due`. */
    const mw_cloth_report *report;
    uint64_t report_due;
    float top_speed, drift;
    uint32_t contacts_left_out; /* The most at any time so far. */

    mw_buffer positions, normals, indices, uvs;
    size_t drawn_triangles;
    bool surface_is_current;
};

static inline mw_pin *mw_cloth_pins(const mw_cloth *cloth) {
    return cloth->pins.items;
}

/* Returns a report's `drift`, for a cloth whose first particle is here. */
static inline float mw_cloth_drift(mw_vec first) {
    return (float)fmax(fmax(fabs(first.x), fabs(first.y)), fabs(first.z));
}

/* Returns the length of a substep in the current step. */
static inline double mw_cloth_substep(const mw_cloth *cloth) {
    return cloth->step.seconds / cloth->step.substeps;
}

/* Returns whether each particle has a gust of its own in the current step. */
static inline bool mw_cloth_is_gusty(const mw_cloth *cloth) {
    return cloth->step.gusts.octave_count > 0;
}

/* Returns how the cloth meets solids in one substep of the current step. */
static inline mw_contact_rule mw_cloth_contact_rule(const mw_cloth *cloth, int substep) {
    const mw_cloth_def *def = &cloth->def;
    const double substeps = cloth->step.substeps;
    return (mw_contact_rule){
        mw_vec_load(cloth->origin), def->thickness,           def->friction,      def->stick,
        substep / substeps,         (substep + 1) / substeps, cloth->step.seconds};
}

/* Returns the interval that a slice lies in, for a group that the host times. */
static inline mw_cloth_interval mw_cloth_interval_of(const mw_cloth_group *group, int slice) {
    const int first = slice - slice % group->interval;
    const double end = fmin(first + group->interval, group->slices);
    return (mw_cloth_interval){first, (double)first / group->slices, end / group->slices,
                               (end - first) * group->slice};
}

/* Returns the stiffness of one kind of spring, in N/m. */
static inline double mw_cloth_stiffness(const mw_cloth_def *def, mw_spring_kind kind) {
    if (kind == MW_SPRING_STRETCH) {
        return def->stiffness;
    }
    if (kind == MW_SPRING_SHEAR) {
        return def->shear_stiffness;
    }
    return def->bend_stiffness;
}

/* Returns whether the air acts on the triangles, by drag or lift. */
static inline bool mw_cloth_has_airfoils(const mw_cloth_def *def) {
    return def->air_density > 0 && (def->drag_coefficient > 0 || def->lift_coefficient > 0);
}

typedef struct mw_pin_group {
    char name[MW_NAME_SIZE];
    mw_list members; /* Each one's particle, and its place in the world when it was added. */
    mw_vec centre;   /* The mean of those places. */
    double release;
    bool is_released;
} mw_pin_group;

/* Returns its `pin_groups.count` groups. */
static inline mw_pin_group *mw_cloth_pin_groups(const mw_cloth *cloth) {
    return cloth->pin_groups.items;
}

/* Returns the wearer's skin, or NULL. */
static inline const mw_collider *mw_cloth_wearer_skin(const mw_cloth *cloth) {
    return cloth->wear.character ? &cloth->wear.character->solid.collider : NULL;
}

/* Returns whether particles are kept near their skinned places. */
static inline bool mw_cloth_limits_stray(const mw_cloth *cloth) {
    return cloth->wear.character && isfinite(cloth->wear.max_stray);
}

#endif

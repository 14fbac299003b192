/* Contacts of a cloth's vertices, edges and triangles; docs/contact.md explains the method. The
 * host and the kernels both compile this, so members are 4 bytes. Offsets count words. */
#ifndef MW_KERNELS_CLOTH_CONTACTS_ARGS_H
#define MW_KERNELS_CLOTH_CONTACTS_ARGS_H

#include "kernels/collision/surface_args.h"

/* A pair's gap is the distance that its contact keeps. Within one cloth it is at most a part of
 * the pair's distance at rest, but still a part of the thickness. */
#define REST_GAP 0.5f
#define LEAST_GAP 0.05f

/* Within some edges of each other at rest, a pair's gap is also at most a part of an edge.
 * Otherwise each vertex of a fine cloth would have to be paired with hundreds of its neighbours. */
#define NEIGHBOURHOOD 14.0f
#define NEIGHBOUR_GAP 0.75f

/* A pair whose normal leans keeps only a part of its gap. Otherwise a layer that slides over
 * another would catch on each of its edges. */
#define LEANING_GAP 0.7f
#define FULL_LEAN 0.01f /* The squared sine at which that is so. */

/* A pair becomes a contact if it is foreseen to come this near to its gap: a part of the gap if it
 * leans; if not, a larger part and some metres. */
#define LEANING_MARGIN 0.15f
#define UPRIGHT_MARGIN 0.3f
#define FIXED_MARGIN 0.001f
#define FORESIGHT_ROUNDS 4

/* A skin's vertex that has poked through a triangle is drawn back, from as deep as its gap and the
 * first, in metres. Any deeper, and it could be the far side of something thin. The second is the
 * least cosine between their normals. */
#define POKE_DEPTH 0.004f
#define POKE_COSINE 0.7f

/* A field is probed at points of a lattice on each edge and triangle. */
#define PROBE_GAP 0.85f     /* Of the thickness: what such a point keeps. */
#define PROBE_REACH 0.95f   /* And where it becomes a contact. */
#define PROBE_SPACING 0.7f  /* In voxels. */
#define MAX_PROBES 32       /* Along an edge. */
#define PROBE_REFINEMENTS 2 /* Each tries six points around the deepest, half as far as before. */

#define STICKY_FRICTION 100.0f

/* A contact moves a pair out of any overlap, but leaves it parting at no more than this, in m/s. */
#define PARTING_SPEED 0.5f

/* A vertex that is beneath a skin is brought out by this many gaps in an interval. */
#define RECOVERY_GAPS 2.0f

#define RELAXATION 0.8f     /* Contacts that oppose each other would overshoot at 0.89. */
#define LEVER_DAMPING 0.02f /* Keeps a contact beside a pin from flinging its free corners. */

/* The guard lets no pair come nearer than this part of its gap. */
#define GUARDED_GAP 0.1f
#define GUARD_ROUNDS 24 /* A pair that takes more counts as crossing. */
#define REPAIRS 32      /* After this many, all of a group becomes one zone. */
/* A pair this near, for its distance from the origin, has no side to keep. */
#define TOUCHING 4e-7f

/* The first repairs only nudge a pair that crossed, to this part of its gap. That lets it slide on,
 * which a zone would not. */
#define NUDGES 5
#define NUDGED_GAP 0.3f
#define LEAST_NUDGE 0.01f /* A vertex with a smaller share is left out. */

/* A vertex leaves a zone with this part of the move that it was denied, as a velocity. The next
 * search then foresees the contact that this one missed. Without it, the same move could fail for
 * ever. */
#define KEPT_MOVE 0.75f

/* A zone moves as its members of the highest rank do. */
#define RANK_FREE 0
#define RANK_HELD 1 /* By a solid. */
#define RANK_PINNED 2

/* A grid is cut into square tiles of some cells. A block is a tile and some rings of them around
 * it; see flatness.clh. */
#define TILE 4
#define BLOCK_RINGS 2
#define TANGENT_WORDS 16

/* A contact is a plane that a weighted sum of four vertices must stay in front of. */
#define CONTACT_WORDS 28

/* What the commands of a group tell each other. */
typedef struct mw_group_counters {
    unsigned int interval;    /* The slices from one search to the next. */
    unsigned int found, kept; /* Contacts: in the search, and in the second one if any. */
    /* One more than the last repair that left a crossing. The even ones write the first, and the
     * odd ones the second, so that none writes what it reads. */
    unsigned int repairs_asked[2];
} mw_group_counters;

/* A cloth's part in a group. */
typedef struct mw_member_args {
    unsigned int group; /* In the table; 0 if it is in none. */
    unsigned int index;
    unsigned int first_vertex; /* Its vertices are its places, without the padding of the rows. */
    unsigned int first_nodes[KINDS], node_counts[KINDS];

    float offset[3]; /* From the group's origin to the cloth's. */
    float origin[3];
    float thickness;
    float friction_root; /* Two cloths have the product of theirs as their coefficient. */
    float neighbourhood, neighbour_gap; /* m */
    float longest_edge;                 /* That stretching may bring about, m. */
    float driven_speed;                 /* Of its fastest pin or collider, m/s. */
    float gravity_speed;                /* What gravity adds in the step, m/s. */

    /* In the work buffer: for each solid, the last search that it was near. */
    unsigned int near_solids;

    /* Only a grid that collides with itself has tiles. Its rest positions lie along x and y. */
    unsigned int tiles[2];
    float cell[2];
    float gap_ratio; /* No pair's gap is a larger part of its distance at rest. */
    unsigned int tangents, least_scales; /* In the work buffer, for each tile. */

    /* In the table, or 0: where the skin puts each vertex before and after the step, in six
     * planes. */
    unsigned int skinned;
    float max_stray;
} mw_member_args;

/* Cloths whose contacts are solved together: all those with self-collision, or any other one. */
typedef struct mw_group_args {
    unsigned int jobs, job_count; /* In the table: a list of their offsets. */
    int collides_with_itself;
    float thickest;
    float deepest; /* The most that a contact corrects at once, m. */

    unsigned int slices;
    float slice;           /* s */
    unsigned int interval; /* If 0, the next two choose it from the speeds. */
    float searches_per_speed, least_searches;

    /* The rest are in the work buffer. The w of a vertex in `from` is its inverse mass. */
    mw_surface_args surface;
    unsigned int counters, rests;
    unsigned int rest_spheres[KINDS]; /* A float4 around each node. */
    unsigned int points, velocities, loads;
    unsigned int pushes, kicks; /* The sums that move a vertex, and that change its velocity. */
    unsigned int contacts, capacity;
    unsigned int holders, parents, roots, zones;
} mw_group_args;

#define ZONE_WORDS 7 /* A rank, and the bounds of the moves of that rank. */

#endif

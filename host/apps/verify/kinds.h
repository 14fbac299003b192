/* The kinds of workload, one for each system, and their parameters. */
#ifndef MW_APPS_VERIFY_KINDS_H
#define MW_APPS_VERIFY_KINDS_H

#include "apps/verify/workload.h"
#include "marchwind/marchwind.h"

typedef struct mw_limit_work {
    uint32_t count;
    uint32_t rounds; /* Rounds of arithmetic on each value; 0 to only stream them. */
} mw_limit_work;

typedef struct mw_scan_work {
    uint32_t count;
    uint32_t largest;
} mw_scan_work;

typedef struct mw_mesh_work {
    enum {
        MW_FIELD_RANDOM,  /* Over the type's whole range. */
        MW_FIELD_TIES,    /* -1, 0 and 1 around the iso value: ties and flat gradients. */
        MW_FIELD_HOSTILE, /* With NaNs and infinities. */
        MW_FIELD_GYROID,  /* Four periods a side. */
        MW_FIELD_FILE
    } field;
    int dims[3];
    mw_sample_type type;
    double iso;
    bool closed, below;
    bool skewed;     /* Under a transform that shears and mirrors. */
    bool uneven;     /* Each plane lies a little away from its place. */
    int slab_planes; /* If not 0, only the middle slab of this many planes. */
    const char *path;
} mw_mesh_work;

typedef struct mw_labels_work {
    int dims[3];
    size_t size; /* Of a label, in bytes. */
    int count;   /* Of labels, beside the background. */
    int block;   /* The side of the cubes that have one label. */
    bool skewed;
    int first_plane;  /* If not 0, only the slab from there on. */
    int rounds;       /* Of smoothing, which is not timed. */
    const char *path; /* If not NULL, a file of unsigned labels takes the place of the rest. */
} mw_labels_work;

typedef struct mw_cloth_work {
    int grid[2];
    mw_integrator integrator;
    double seconds;
    int steps;
    bool eventful; /* With gusts, uneven masses and a tilt; each step also builds the surface. */
    int pins;      /* Up to 6. With over 2, an eventful cloth moves one. */
    bool mesh, airfoils, stick;
    enum {
        MW_SOLID_SHAPES = 1,
        MW_SOLID_TERRAIN = 2,
        MW_SOLID_FIELDS = 4, /* More terrains than a launch can read. The last one moves. */
        MW_SOLID_THIN = 8,   /* Shapes that only edges and triangles can meet. */
        MW_SOLID_RING = 16   /* A baked mesh that is as small. */
    } solids;
    int layers;    /* 1 for self-collision, 2 for a second cloth too. */
    float drop;    /* How much higher the second starts, in cells. */
    int substeps;  /* 0 for as many as it needs. */
    float spacing; /* 0 for a square metre. */
    bool gale;     /* A strong wind and only lift, so that the push must be limited. */
    int copies;    /* If not 0, this many cloths take each step together. */
    bool varied;   /* The copies differ in size and integrator, and some are meshes. */
    mw_cloth_sharing sharing;
    float haste;  /* How much faster than 2 m/s it falls onto a solid or a layer. */
    float plunge; /* How far the second layer's first pin is sent down, through the first layer. */
    float hem;    /* The cells of its first columns that are folded back over it, and fall. */
    float max_stray; /* If not 0, it is a skirt that a walker wears. */
} mw_cloth_work;

typedef struct mw_bake_work {
    int side; /* Of a torus, in cells. */
    int resolution;
    bool open;
} mw_bake_work;

typedef struct mw_particles_work {
    float rate, lifetime;
    int max_count; /* 0 for the default. */
    mw_noise noise;
    int octaves;
    float drag;
    double filled;          /* Seconds that it has run before the first timed step. */
    int steps;              /* Of 1/60 s. */
    mw_emitter_shape shape; /* A point stands for a wide box. */
    mw_advection advection;

    /* With ranges, bursts, snow and a gradient, from an emitter that moves far from 0. */
    bool varied;

    bool drawn; /* Each step also colours and sorts them. */
    mw_impact collision;
    int ground; /* Cells along the side of a terrain; 0 for a box and a ball. */
    enum {
        MW_AMONG_GROUND,
        MW_AMONG_WALLS, /* Two planes that make a steep gutter, in place of the ground. */
        MW_AMONG_WALKER
    } among;
} mw_particles_work;

typedef struct mw_smoothing_work {
    int side; /* Vertices around a tube, and along it. */
    int rounds;
} mw_smoothing_work;

typedef struct mw_terrain_work {
    int size[3];
    mw_generator generator;
    enum {
        MW_TERRAIN_EDIT,
        MW_TERRAIN_CREATE,
        MW_TERRAIN_DIG,
        MW_TERRAIN_REMESH,
        MW_TERRAIN_PILE
    } task;
    int chunk; /* 0 for the default. */
    bool open;
    int edits; /* Random ones, of every mode and shape. */
} mw_terrain_work;

typedef struct mw_query_work {
    int count; /* Of rays, and of points. */
    mw_shape shape;
    bool terrain; /* In place of the shape. */
} mw_query_work;

typedef struct mw_sculpt_work {
    int side, clicks;
    bool accumulate;
} mw_sculpt_work;

typedef struct mw_motion_work {
    int count, steps;
    bool uneven, single; /* Pendulums have unequal arms and a push; or only one arm. */
} mw_motion_work;

typedef struct mw_skin_work {
    int count;
    const char *file; /* Among the test data; NULL for the built-in figure. */
    bool intricate;   /* With six joints a vertex, morphs, and mirrored copies. */
} mw_skin_work;

typedef struct mw_colony_work {
    int count, side; /* Ants, and cells along the terrain; 0 cells for a level plane. */
    float size;
    double seconds; /* How long it runs before the timed steps. */
    int steps;      /* Of 1/60 s; each also poses the ants. */
    int digs;       /* How far the nest is at first; 52 finish it. */
    bool rivals;
    bool scattered; /* Over all of the terrain. */
    bool buried;    /* Some are then put inside it. */
    bool staged;    /* Crowded around the food and the nest, in the middle of random acts. */
} mw_colony_work;

extern const mw_workload_kind mw_smoothing_workload, mw_scan_workload, mw_mesh_workload,
    mw_labels_workload, mw_cloth_workload, mw_particles_workload, mw_terrain_workload,
    mw_query_workload, mw_sculpt_workload, mw_bake_workload, mw_crowd_workload,
    mw_pendulum_workload, mw_skin_workload, mw_colony_workload, mw_limit_workload;

/* A workload's kind and parameters. */
#define MW_LIMIT(...) &mw_limit_workload, (&(const mw_limit_work){__VA_ARGS__})
#define MW_SCAN(...) &mw_scan_workload, (&(const mw_scan_work){__VA_ARGS__})
#define MW_MESH(...) &mw_mesh_workload, (&(const mw_mesh_work){__VA_ARGS__})
#define MW_LABELS(...) &mw_labels_workload, (&(const mw_labels_work){__VA_ARGS__})
#define MW_SMOOTHING(...) &mw_smoothing_workload, (&(const mw_smoothing_work){__VA_ARGS__})
#define MW_TERRAIN(...) &mw_terrain_workload, (&(const mw_terrain_work){__VA_ARGS__})
#define MW_QUERY(...) &mw_query_workload, (&(const mw_query_work){__VA_ARGS__})
#define MW_SCULPT(...) &mw_sculpt_workload, (&(const mw_sculpt_work){__VA_ARGS__})
#define MW_BAKE(...) &mw_bake_workload, (&(const mw_bake_work){__VA_ARGS__})
#define MW_CLOTH(...) &mw_cloth_workload, (&(const mw_cloth_work){__VA_ARGS__})
#define MW_PARTICLES(...) &mw_particles_workload, (&(const mw_particles_work){__VA_ARGS__})
#define MW_CROWD(...) &mw_crowd_workload, (&(const mw_motion_work){__VA_ARGS__})
#define MW_PENDULUMS(...) &mw_pendulum_workload, (&(const mw_motion_work){__VA_ARGS__})
#define MW_SKIN(...) &mw_skin_workload, (&(const mw_skin_work){__VA_ARGS__})
#define MW_COLONY(...) &mw_colony_workload, (&(const mw_colony_work){__VA_ARGS__})
/* Finds a file in the folder that MARCHWIND_TEST_DATA names. Returns whether it is there. */
bool mw_find_test_file(const char *name, char *path, size_t size);

#endif

/* The arguments of the terrain kernels. The host compiles this file too, so every member is 4
 * bytes. */
#ifndef MW_KERNELS_TERRAIN_ARGS_H
#define MW_KERNELS_TERRAIN_ARGS_H

/* Flags for `found`: what a kernel saw in the brick that it wrote. */
#define BRICK_NOT_AIR 1u
#define BRICK_NOT_SOLID 2u
#define BRICK_CHANGED 4u

typedef struct mw_brick_job {
    int corner[3]; /* Its first sample. */
    unsigned int from_slot, to_slot;
    unsigned int found;
} mw_brick_job;

/* A source is sampled on a brick and a layer around it: 18³, padded to whole vectors. */
#define SOURCE_SIDE 18
#define SOURCE_SAMPLES 5840

/* Lengths are in voxels. */
typedef struct mw_source_args {
    int generator; /* In the order of mw_generator. */
    float height, relief;
    float cave_radius, cave_size;
    int size[2]; /* Of a heightmap. */
} mw_source_args;

#define HILL_STRETCH 1.4f /* Hills change faster upward than sideways, which makes overhangs. */
#define CAVE_STRETCH 1.7f /* Caves run more level than steep. */

typedef struct mw_brush_args {
    int mode; /* In the order of mw_brush_mode. */
    float strength;
    float fade;          /* Smoothing and flattening come to full strength over this depth. */
    float level;         /* The height to flatten to. */
    int low[3], high[3]; /* The box of samples that it may change, clipped to the terrain. */
} mw_brush_args;

typedef struct mw_chunk_job {
    int origin[3], grid[3]; /* Its box of points. */
    int window[3];          /* The first sample of its copy. */
    unsigned int vertex_count, triangle_count;
    unsigned int first_vertex, first_triangle;
    unsigned int vertex_room, triangle_room; /* A chunk that needs more is not written. */
} mw_chunk_job;

/* Each chunk of a batch has a slot of the same size in each scratch buffer. */
typedef struct mw_batch_args {
    int window_size[3];
    unsigned int sample_slot, sign_slot, count_slot;
    unsigned int items; /* Work-items for each chunk, in this launch. */
} mw_batch_args;

#endif

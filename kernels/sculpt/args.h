/* What the sculpt's kernels share with the host. */
#ifndef MW_KERNELS_SCULPT_ARGS_H
#define MW_KERNELS_SCULPT_ARGS_H

#define BLOCK_VERTICES 64
#define BLOCK_TRIANGLES 128
#define BLOCK_LINKS 15
#define BLOCK_SPAN 64 /* Blocks that a CPU's work-item takes. */

/* What a pull starts from. */
#define FROM_POSITIONS 0
#define FROM_REST 1
#define FROM_SCRATCH 2 /* Either, but nothing is known of the blocks or the normals yet. */

/* Vertices with consecutive numbers, as the last pull left them. */
typedef struct mw_vertex_block {
    float low[3], high[3];
    int has_moved;
} mw_vertex_block;

/* The blocks of vertices that a block of triangles, or the fans of a block of vertices, use. A
 * count above BLOCK_LINKS stands for all of them. */
typedef struct mw_block_links {
    unsigned int count;
    unsigned int blocks[BLOCK_LINKS];
} mw_block_links;

#endif

/* The arguments of the kernels that mesh labels. The host compiles this file too, so every member
 * is 4 bytes. */
#ifndef MW_KERNELS_LABELS_ARGS_H
#define MW_KERNELS_LABELS_ARGS_H

#define WORD_CELLS 16

typedef struct mw_walls_args {
    unsigned int row_words, plane_words, words;
    unsigned int first_meshed_word; /* Earlier ones get vertices, but no triangles. */
    float first_plane;              /* The Z of the first plane of cells, in samples. */
    float spread;                   /* How far a split cell's vertices lie from its centre. */
    float to_world[3 * 4];          /* By rows. */
    unsigned int mirrored;
} mw_walls_args;

#endif

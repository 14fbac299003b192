/* How a cloth lies in device memory. The host and the kernels both compile this, so members are
 * 4 bytes. */
#ifndef MW_KERNELS_CLOTH_ARGS_H
#define MW_KERNELS_CLOTH_ARGS_H

/* A row of state is six lines of `pitch` floats: position, from the origin, and velocity. */
#define STATE_LINES 6

/* A row of attributes has six lines too, so that one offset finds a particle in both. */
#define LINE_INVERSE_MASS 0 /* 0 for a pin, and for padding. */
#define LINE_MISSING 1      /* The bits below. Padding has all of them. */
#define LINE_GUST 2         /* Three lines. */
#define LINE_NUMBER 5       /* The particle's number; -1 for padding. */

/* The neighbours that a particle of a grid lacks, because it is near an edge. */
#define NO_LEFT 1
#define NO_RIGHT 2
#define NO_SECOND_RIGHT 4
#define NO_UP 8
#define NO_DOWN 16
#define NO_SECOND_DOWN 32

/* A position or speed beyond this has diverged. Its square still fits a float. */
#define CLOTH_LIMIT 1e12f

#define MAX_TETHERS 4
#define NO_TETHER 1e15f

/* A place is the offset of a particle's first float. A mesh is one row. */
typedef struct mw_layout_args {
    unsigned int columns, rows;
    unsigned int width; /* The floats of a line that can hold a particle; a multiple of 16. */
    unsigned int pitch; /* 16 more than that. */

    /* If not 0, a line holds every fourth column together, in four parts of this length. */
    unsigned int quarter;

    /* A narrow grid would leave most of a vector's lanes empty, so it is folded: after
     * `stored_rows` rows it starts again in the first, `fold` floats further along each part.
     * Otherwise `stored_rows` is `rows`, and `fold` is 0. */
    unsigned int stored_rows, fold;
} mw_layout_args;

/* Returns how far along its row's line a column lies. */
static inline unsigned int column_place(const mw_layout_args *layout, unsigned int column) {
    return layout->quarter ? column % 4 * layout->quarter + column / 4 : column;
}

/* Returns a particle's place in an array with `lines` lines to a row. */
static inline unsigned int cloth_place(const mw_layout_args *layout, unsigned int column,
                                       unsigned int row, unsigned int lines) {
    return row % layout->stored_rows * lines * layout->pitch +
           row / layout->stored_rows * layout->fold + column_place(layout, column);
}

static inline unsigned int particle_place(const mw_layout_args *layout, unsigned int particle,
                                          unsigned int lines) {
    return cloth_place(layout, particle % layout->columns, particle / layout->columns, lines);
}

/* Two float4. */
typedef struct mw_pin_args {
    float position[3]; /* At the start of the step. */
    unsigned int place;
    float velocity[3];
    float unused;
} mw_pin_args;

/* What the host reads back after a step. */
typedef struct mw_cloth_report {
    /* The highest squared speed, or infinity if any step since the checkpoint diverged. */
    float top_square;
    float drift; /* The largest coordinate of its first particle. */
    unsigned int contacts_left_out;
    unsigned int unused;
} mw_cloth_report;

/* Where a cloth's arrays start, in words from the start of its block in the pool. */
typedef struct mw_block_args {
    unsigned int start_speed; /* One float: its highest speed when the step began. */
    unsigned int attributes, states[2], checkpoint;
    unsigned int scratch, schedule; /* The solver's. */

    /* Only a mesh has these. The fans list the triangles around each particle. They begin with each
     * list's offset from their start, and the end of the last. A triangle is then the numbers of
     * its two other corners.  */
    unsigned int fans;

    unsigned int anchors, tethers; /* A copy of the pins, and the tethers that lead to them. */
} mw_block_args;

#endif

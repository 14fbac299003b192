/* What the host tells the cloth kernels. Both compile this, so members are 4 bytes. */
#ifndef MW_KERNELS_CLOTH_ARGS_H
#define MW_KERNELS_CLOTH_ARGS_H

/* A row of state is six lines of `pitch` floats: position, from the cloth's origin, and velocity.
 */
#define STATE_LINES 6

/* A band's scratch on a CPU, in lines: for each stage 3 rows of state and 2 of forces; 7 of sums.
 */
#define BAND_STATE_ROWS 3
#define BAND_SUM_ROWS 7
#define BAND_STAGE_LINES (BAND_STATE_ROWS * STATE_LINES + 2 * 3)
#define BAND_LINES (4 * BAND_STAGE_LINES + BAND_SUM_ROWS * STATE_LINES)

typedef struct mw_spring_args {
    float stiffness;
    float damping;
    float rest_length;
} mw_spring_args;

typedef struct mw_cloth_args {
    int columns, rows;
    int pitch; /* A multiple of 16, with at least 2 unused floats after the last column. */

    /* Along a row and along a column; to the next particle and to the one after. */
    mw_spring_args across[2], down[2];
    mw_spring_args diagonal;

    float gravity[3];
    float wind[3];
    float drag;
    int gusty; /* Each particle has its own gust, to add to the wind. */

    int stage_count;  /* 1 is Euler, 2 the midpoint method, 4 RK4. */
    float reaches[4]; /* Each stage's output is the start plus this many seconds of its slope. */
    float origin[3];
} mw_cloth_args;

#endif

/*
 * Smoothing that keeps a shape's size.
 *
 * A stage blurs the positions, which also shrinks whatever is curved. It then blurs the way back in
 * the same manner, and adds it. Steps cancel out in that second blur. Shrinkage does not, because
 * its part along the normal is blurred as one number, so a ball or a thin tube gets back its size.
 *
 * A blur is Laplacian smoothing with momentum (the ν-method of Brakhage, 1987), which reaches about
 * as far in n passes as plain smoothing does in n²/5.
 */
#ifndef MW_SMOOTHING_SMOOTHING_H
#define MW_SMOOTHING_SMOOTHING_H

#include "device/context.h"
#include "geometry/mesh.h"

#include <math.h>

/* The weight of a vertex's old normal, against twice the area around it in squared edges. */
#define MW_NORMAL_MEMORY 0.2

enum {
    MW_MOST_PASSES = 4, /* A longer blur would turn specks and thin tubes inside out. */
    MW_SEAM_WEIGHT = 4  /* How much harder an edge pulls if walls meet in it. */
};

typedef struct mw_smoothing {
    int rounds;
    double spacing; /* About the length of an edge. */
    double reach;   /* No vertex ends further from where it began. */
} mw_smoothing;

/* Returns the passes of all stages' first blurs together. Stages take MW_MOST_PASSES of them each,
 * and the last takes the rest. */
static inline int mw_smoothing_passes(int rounds) {
    return (int)fmin(rounds, ceil(sqrt(6.0 * rounds)));
}

/* Moves the vertices, and leaves the normals as they are. The rim of an open mesh stays put. */
mw_status mw_smooth(mw_context *context, mw_mesh *mesh, mw_smoothing how);

mw_status mw_smooth_reference(mw_mesh *mesh, mw_smoothing how, mw_error *error);

#endif

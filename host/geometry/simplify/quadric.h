/* A weighted sum of squared distances to planes (Garland and Heckbert, 1997). Each is kept about
 * its own vertex, so that floats are precise enough. */
#ifndef MW_GEOMETRY_SIMPLIFY_QUADRIC_H
#define MW_GEOMETRY_SIMPLIFY_QUADRIC_H

#include "base/vector.h"

/* At an offset d, its value is d·(Ad + 2b) + c. */
typedef struct mw_quadric {
    float diagonal[3], across[3]; /* A's xx, yy, zz; and its yz, zx, xy. */
    float b[3], c;
} mw_quadric;

/* Adds a plane through the vertex. */
static inline void mw_quadric_add_plane(mw_quadric *sum, mw_vec unit_normal, double weight) {
    const double n[3] = {unit_normal.x, unit_normal.y, unit_normal.z};
    for (int i = 0; i < 3; i++) {
        sum->diagonal[i] += (float)(weight * n[i] * n[i]);
        sum->across[i] += (float)(weight * n[(i + 1) % 3] * n[(i + 2) % 3]);
    }
}

/* Returns Ad + b. */
static inline mw_vec mw_quadric_slope(const mw_quadric *q, mw_vec d) {
    return (mw_vec){q->diagonal[0] * d.x + q->across[2] * d.y + q->across[1] * d.z + q->b[0],
                    q->across[2] * d.x + q->diagonal[1] * d.y + q->across[0] * d.z + q->b[1],
                    q->across[1] * d.x + q->across[0] * d.y + q->diagonal[2] * d.z + q->b[2]};
}

static inline double mw_quadric_value(const mw_quadric *q, mw_vec offset) {
    return mw_dot(offset, mw_add(mw_quadric_slope(q, offset), mw_vec_load(q->b))) + q->c;
}

/* Returns the sum of its planes' weights. */
static inline double mw_quadric_weight(const mw_quadric *q) {
    return q->diagonal[0] + q->diagonal[1] + q->diagonal[2];
}

/* Adds a quadric to that of a vertex at `offset` from its own. */
static inline void mw_quadric_merge(mw_quadric *sum, const mw_quadric *q, mw_vec offset) {
    sum->c += (float)mw_quadric_value(q, offset);
    mw_vec_store(mw_add(mw_vec_load(sum->b), mw_quadric_slope(q, offset)), sum->b);
    for (int i = 0; i < 3; i++) {
        sum->diagonal[i] += q->diagonal[i];
        sum->across[i] += q->across[i];
    }
}

#endif

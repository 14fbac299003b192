/* Where a rigid thing is, and how it is turned. */
#ifndef MW_COLLISION_POSE_H
#define MW_COLLISION_POSE_H

#include "compute/vector.h"

typedef struct mw_pose {
    mw_vec centre;
    mw_vec axis; /* With `cosine`, a unit quaternion. */
    double cosine;
} mw_pose;

#define MW_UNMOVED ((mw_pose){.cosine = 1})

/* Turned about X, then Y, then Z. */
mw_pose mw_pose_of(const float centre[3], const float degrees[3]);

/* At an even speed and the short way round; `share` is 0 to 1. */
mw_pose mw_pose_between(const mw_pose *from, const mw_pose *to, double share);

mw_vec mw_pose_turn(const mw_pose *pose, mw_vec direction);

mw_vec mw_pose_turn_back(const mw_pose *pose, mw_vec direction);

mw_vec mw_pose_place(const mw_pose *pose, mw_vec point);

#endif

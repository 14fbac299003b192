#include "collision/pose.h"

#include "compute/rotation.h"

mw_pose mw_pose_of(const float centre[3], const float degrees[3]) {
    mw_pose pose = {.centre = mw_vec_of(centre), .cosine = 1};
    for (int i = 0; i < 3; i++) {
        const double half = degrees[i] * MW_PI / 360;
        const mw_vec axis = mw_scale((mw_vec){i == 0, i == 1, i == 2}, sin(half));
        const double cosine = cos(half) * pose.cosine - mw_dot(axis, pose.axis);
        pose.axis = mw_add_scaled(mw_add_scaled(mw_cross(axis, pose.axis), pose.axis, cos(half)),
                                  axis, pose.cosine);
        pose.cosine = cosine;
    }
    return pose;
}

mw_pose mw_pose_between(const mw_pose *from, const mw_pose *to, double share) {
    const double likeness = mw_dot(from->axis, to->axis) + from->cosine * to->cosine;
    const double angle = acos(fmin(fabs(likeness), 1));
    const double early = angle > 1e-6 ? sin((1 - share) * angle) / sin(angle) : 1 - share;
    const double late = copysign(angle > 1e-6 ? sin(share * angle) / sin(angle) : share, likeness);
    return (mw_pose){mw_add_scaled(from->centre, mw_subtract(to->centre, from->centre), share),
                     mw_add_scaled(mw_scale(from->axis, early), to->axis, late),
                     early * from->cosine + late * to->cosine};
}

static mw_vec turn(mw_vec axis, double cosine, mw_vec v) {
    return mw_add_scaled(v, mw_cross(axis, mw_add_scaled(mw_cross(axis, v), v, cosine)), 2);
}

mw_vec mw_pose_turn(const mw_pose *pose, mw_vec direction) {
    return turn(pose->axis, pose->cosine, direction);
}

mw_vec mw_pose_turn_back(const mw_pose *pose, mw_vec direction) {
    return turn(pose->axis, -pose->cosine, direction);
}

mw_vec mw_pose_place(const mw_pose *pose, mw_vec point) {
    return mw_add(pose->centre, mw_pose_turn(pose, point));
}

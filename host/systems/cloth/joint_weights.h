/* Gives a worn cloth's particles their joints. */
#ifndef MW_SYSTEMS_CLOTH_JOINT_WEIGHTS_H
#define MW_SYSTEMS_CLOTH_JOINT_WEIGHTS_H

#include "marchwind/character.h"
#include "systems/cloth/state.h"

/* Copies each binding's joints from its corners of the skin, and blends them along the cloth, so
 * that no weight falls from 1 to 0 in less than `blend` metres. The fabric must have its corners.
 */
mw_status mw_cloth_weigh_joints(const mw_cloth *cloth, const mw_rig *rig, double blend,
                                mw_skin_binding *bindings);

#endif

/* A character's skin as a solid, and its first instance's vertices on the host. */
#ifndef MW_SYSTEMS_CHARACTER_SOLID_H
#define MW_SYSTEMS_CHARACTER_SOLID_H

#include "systems/character/state.h"

/* Builds the solid, which the next skinning puts in place. Release it after a failure. */
mw_status mw_character_build_solid(mw_character *character, const uint32_t *indices,
                                   size_t triangle_count);

/* Moves the solid to the vertices that were just skinned, if the character has one. */
mw_status mw_character_move_solid(mw_character *character);

/* Frees the solid, if there is one. */
void mw_character_release_solid(mw_character *character);

/* Returns a vertex of the first instance after morphing, as the solid last moved. */
mw_vec mw_character_morph_vertex(const mw_character *character, size_t vertex);

/* Returns the weighted sum of some of the first instance's skinning matrices, at that time. */
mw_affine mw_character_blend_joints(const mw_character *character, const uint32_t *joints,
                                    const float *weights, size_t count);

/* Returns a vertex of the first instance after morphing and skinning, at that time. */
mw_vec mw_character_skin_vertex(const mw_character *character, size_t vertex);

#endif

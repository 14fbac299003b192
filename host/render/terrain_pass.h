/* Drawing a terrain's chunks. */
#ifndef MW_RENDER_TERRAIN_PASS_H
#define MW_RENDER_TERRAIN_PASS_H

#include "render/gl.h"
#include "scene/object.h"

#include <cglm/cglm.h>

/*
 * Draws the chunks that `world_to_clip` can see, with the program and the vertex buffers that are
 * bound, and the texture that is bound to GL_TEXTURE_BUFFER. Returns how many those are.
 */
size_t mw_draw_terrain(GLuint program, const mw_geometry *geometry, const mw_terrain_look *look,
                       mat4 world_to_clip);

/* What its shader has to be able to do. */
unsigned mw_terrain_traits(const mw_terrain_look *look);

#endif

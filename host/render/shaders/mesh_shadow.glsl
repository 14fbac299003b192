// Meshes as the sun sees them.
#include "frame.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 vertex_position;

void main() {
    gl_Position = world_to_shadow * vec4(vertex_position, 1.0);
}
#else
void main() {}
#endif

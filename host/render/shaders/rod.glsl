// The poles and beads that show where a cloth is pinned.
#include "frame.glsl"

PASSED vec3 position;
PASSED vec3 normal;

#ifdef VERTEX
#include "capsule.glsl"

void main() {
    position = capsule_vertex(gl_VertexID, normal);
    gl_Position = world_to_clip * vec4(position, 1.0);
}
#else
#include "light.glsl"

out vec4 pixel;

void main() {
    pixel = vec4(light_surface(vec3(0.42, 0.30, 0.17), position, normalize(normal), 1.0, 0.0), 1.0);
}
#endif

// Poles, arms and beads.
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

uniform bool painted;
uniform vec3 color;
out vec4 pixel;

void main() {
    vec3 albedo = painted ? to_linear(color) : vec3(0.42, 0.30, 0.17);
    pixel = vec4(light_surface(albedo, position, normalize(normal), 1.0, 0.0), 1.0);
}
#endif

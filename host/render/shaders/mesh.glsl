// Isosurfaces and cloth, lit from both sides.
#include "frame.glsl"

uniform ivec2 grid; // Zeros unless it is a cloth.

PASSED vec3 position;
PASSED vec3 normal;
PASSED vec2 weave; // 0 to 1 across a cloth.

#ifdef VERTEX
layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;

void main() {
    int columns = max(grid.x, 1);
    position = vertex_position;
    normal = vertex_normal;
    weave = vec2(gl_VertexID % columns, gl_VertexID / columns) / vec2(max(grid - 1, 1));
    gl_Position = world_to_clip * vec4(position, 1.0);
}
#else
#include "light.glsl"

uniform vec3 color;
uniform vec3 accent;
out vec4 pixel;

// 1 within `reach` of `middle`, with edges a pixel wide.
float band(float at, float middle, float reach) {
    return clamp((reach - abs(at - middle)) / (fwidth(at) + 1e-6) + 0.5, 0.0, 1.0);
}

void main() {
    bool cloth = grid.x > 0;
    float chevron = weave.x + 0.42 * abs(weave.y - 0.5);
    float stripes = band(chevron, 0.50, 0.065) + band(chevron, 0.65, 0.022);

    vec3 own = cloth ? mix(color, accent, stripes) : gl_FrontFacing ? color : color * vec3(0.80, 0.52, 0.46);
    vec3 outward = normal * inversesqrt(dot(normal, normal) + 1e-12);
    pixel = vec4(light_surface(to_linear(own), position, gl_FrontFacing ? outward : -outward,
                               cloth ? 0.12 : 0.6, cloth ? 0.45 : 0.0), 1.0);
}
#endif

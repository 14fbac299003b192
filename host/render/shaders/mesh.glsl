// Isosurfaces, sculpts and cloth, lit from both sides.
#include "frame.glsl"

uniform ivec2 grid; // Zeros unless it is a cloth.
uniform bool has_uvs;

PASSED vec3 position;
PASSED vec3 normal;
PASSED vec2 weave; // The UVs, or 0 to 1 across a cloth.

#ifdef VERTEX
layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec2 vertex_uv;

void main() {
    int columns = max(grid.x, 1);
    position = vertex_position;
    normal = vertex_normal;
    weave = has_uvs ? vertex_uv : vec2(gl_VertexID % columns, gl_VertexID / columns) / vec2(max(grid - 1, 1));
    gl_Position = world_to_clip * vec4(position, 1.0);
}
#else
#include "cursor.glsl"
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
    vec2 waves = sin(weave * 50.265);
    vec2 sides = clamp(waves / (fwidth(waves) + 1e-6), -1.0, 1.0);
    own *= has_uvs ? 0.96 + 0.04 * sides.x * sides.y : 1.0;

    vec3 outward = normal * inversesqrt(dot(normal, normal) + 1e-12);
    vec3 lit = light_surface(to_linear(own), position, gl_FrontFacing ? outward : -outward,
                             cloth ? 0.12 : 0.6, cloth ? 0.45 : 0.0);
    pixel = vec4(mark_cursor(lit, position), 1.0);
}
#endif

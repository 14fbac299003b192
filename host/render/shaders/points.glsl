// Particles as soft discs, read straight from the pool's planes.
#include "frame.glsl"

flat PASSED float strength;

#ifdef VERTEX
layout(location = 0) in float x;
layout(location = 1) in float y;
layout(location = 2) in float z;
layout(location = 3) in float age;
layout(location = 4) in uint id;

uniform float size, opacity, lifetime;

void main() {
    vec3 position = vec3(x, y, z);
    gl_Position = world_to_clip * vec4(position, 1.0);

    // Sizes vary a little. One too small to cover pixels evenly is drawn larger and fainter.
    float variety = float((id * 2654435769u) >> 24) / 255.0;
    float pixels = size * (0.6 + 0.8 * variety * variety) * focal_pixels / max(gl_Position.w, near);
    gl_PointSize = clamp(pixels, 2.0, 255.0);
    float coverage = min(pixels * pixels / 4.0, 1.0);

    float fade = min(0.05 * lifetime, 0.25);
    float life = clamp(min(4.0 * age, lifetime - age) / fade, 0.0, 1.0);
    float in_focus = smoothstep(0.05, 0.4, gl_Position.w / target_distance);
    strength = opacity * coverage * life * in_focus * (1.0 - haze_at(position));
}
#else
uniform vec3 color;
out vec4 pixel;

void main() {
    vec2 from_middle = 2.0 * gl_PointCoord - 1.0;
    float cover = strength * smoothstep(0.0, 1.0, 1.0 - dot(from_middle, from_middle));
    pixel = vec4(color * cover, cover);
}
#endif

// Terrain: grass, soil and rock by slope and by depth under the ground as it first was.
#include "frame.glsl"

uniform vec4 cut; // Only the positive side of this plane is drawn.

PASSED vec3 position;
PASSED vec3 normal;

#ifdef VERTEX
layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;

void main() {
    position = vertex_position;
    normal = vertex_normal;
    gl_ClipDistance[0] = dot(cut, vec4(position, 1.0));
    gl_Position = world_to_clip * vec4(position, 1.0);
}
#else
#include "cursor.glsl"
#include "light.glsl"

uniform samplerBuffer ground_map;
uniform ivec2 ground_size;
uniform vec3 origin, extent;
uniform float voxel, outline_spacing;
uniform bool faceted, tinted;
uniform vec4 cover; // The colour of what has settled; w is 0 if nothing has.
out vec4 pixel;

float first_ground(vec2 place) {
    vec2 at = clamp((place - origin.xz) / extent.xz, 0.0, 1.0) * vec2(ground_size - 1);
    ivec2 cell = min(ivec2(at), ground_size - 2);
    vec2 share = at - vec2(cell);
    int first = cell.y * ground_size.x + cell.x;
    return mix(mix(texelFetch(ground_map, first).r, texelFetch(ground_map, first + 1).r, share.x),
               mix(texelFetch(ground_map, first + ground_size.x).r, texelFetch(ground_map, first + ground_size.x + 1).r, share.x),
               share.y);
}

// Two further planes of the map hold where things last landed, and how deep they lie there.
float covered(vec3 place) {
    vec2 at = clamp((place.xz - origin.xz) / extent.xz, 0.0, 1.0) * vec2(ground_size - 1);
    ivec2 cell = min(ivec2(at), ground_size - 2);
    int plane = ground_size.x * ground_size.y;
    float depth = 0.0;
    for (int corner = 0; corner < 4; corner++) {
        ivec2 node = cell + ivec2(corner % 2, corner / 2);
        int i = plane + node.y * ground_size.x + node.x;
        vec2 share = 1.0 - abs(at - vec2(node));
        float apart = abs(place.y - texelFetch(ground_map, i).r) / voxel;
        depth += share.x * share.y * texelFetch(ground_map, plane + i).r * (1.0 - smoothstep(1.0, 2.0, apart));
    }
    return 1.0 - exp(-depth / 0.02);
}

// About -1 to 1, without a visible grain. `p` is in voxels.
float mottle(vec3 p) {
    vec3 waves = sin(p * vec3(0.21, 0.33, 0.19) + 1.7 * sin(p.zxy * vec3(0.13, 0.17, 0.23)));
    return (waves.x + waves.y + waves.z) * 0.4;
}

vec3 material(vec3 place, float upward) {
    vec3 p = (place - origin) / voxel;
    float depth = (first_ground(place.xz) - place.y) / voxel;
    float broad = mottle(p), fine = mottle(p.zxy * 5.3);

    vec3 grass = mix(vec3(0.085, 0.19, 0.040), vec3(0.20, 0.27, 0.055), 0.5 + 0.4 * broad + 0.2 * fine);
    vec3 soil = vec3(0.21, 0.105, 0.052) * (1.0 + 0.15 * fine);
    float strata = sin(p.y * 1.1 + 1.3 * broad) + 0.5 * sin(p.y * 2.9 + broad);
    vec3 rock = mix(vec3(0.19, 0.18, 0.185), vec3(0.33, 0.29, 0.25), 0.5 + 0.22 * strata + 0.12 * fine);

    float at_top = 1.0 - smoothstep(0.7, 1.6, depth);
    float bare = (1.0 - smoothstep(0.45, 0.62, upward + 0.06 * fine)) * at_top * step(0.05, upward);
    vec3 ground = mix(soil, rock, max(smoothstep(4.0, 6.0, depth + 1.5 * broad), bare));
    return mix(ground, grass, smoothstep(0.58, 0.72, upward + 0.07 * fine) * at_top);
}

// A wall that lies in a chunk border is not one wide line.
float outline_at(vec3 place) {
    vec3 cells = (place - origin) / max(outline_spacing, 1e-9);
    vec3 width = fwidth(cells);
    vec3 lines = clamp(1.3 - abs(fract(cells + 0.5) - 0.5) / (width + 1e-9), 0.0, 1.0) * step(0.02 * length(width), width);
    return outline_spacing > 0.0 ? max(lines.x, max(lines.y, lines.z)) : 0.0;
}

void main() {
    vec3 place = position;
    vec3 facet = normalize(cross(dFdx(position), dFdy(position)));
    vec3 outward = faceted ? facet : normalize(gl_FrontFacing ? normal : -normal);

    // Through a cut, the inside of a back face shows just where the plane passes through solid.
    float eye_side = dot(cut, vec4(eye.xyz, 1.0));
    bool section = !gl_FrontFacing && eye_side < 0.0;
    if (section) {
        place = mix(eye.xyz, position, eye_side / (eye_side - dot(cut, vec4(position, 1.0))));
        outward = -cut.xyz;
    }

    vec3 albedo = material(place, section ? 0.0 : outward.y);
    if (cover.w > 0.0 && !section) {
        albedo = mix(albedo, 0.72 * to_linear(cover.rgb), covered(place) * smoothstep(0.3, 0.65, outward.y));
    }
    albedo = tinted && !section ? mix(albedo, vec3(0.75, 0.16, 0.10), 0.4) : albedo;
    vec3 color = light_surface(albedo, place, outward, 0.05, 0.0);
    color = mix(color, vec3(0.70, 0.90, 1.0), 0.7 * outline_at(place));
    pixel = vec4(mark_cursor(color, place), section ? 0.0 : 1.0);
}
#endif

// Terrain: grass, soil and rock by slope and by depth under the ground as it first was.
#include "frame.glsl"

uniform vec4 cut; // Only the positive side of this plane is drawn.
uniform samplerBuffer ground_map;
uniform ivec2 ground_size;
uniform vec3 origin, extent;
uniform float voxel;
uniform vec4 cover; // The colour of what has settled; w is 0 if nothing has.

PASSED vec3 position;
PASSED vec3 normal;
PASSED vec4 place_traits; // As describe_place() gives them, and how much cover there is.

// About -1 to 1, without a visible grain. `p` is in voxels.
float mottle(vec3 p) {
    vec3 waves = sin(p * vec3(0.21, 0.33, 0.19) + 1.7 * sin(p.zxy * vec3(0.13, 0.17, 0.23)));
    return (waves.x + waves.y + waves.z) * 0.4;
}

// The map's four nodes around a place, and their shares.
ivec4 nodes_around(vec3 place, out vec4 shares) {
    vec2 at = clamp((place.xz - origin.xz) / extent.xz, 0.0, 1.0) * vec2(ground_size - 1);
    ivec2 cell = min(ivec2(at), ground_size - 2);
    vec2 far = at - vec2(cell), near = 1.0 - far;
    shares = vec4(near.x * near.y, far.x * near.y, near.x * far.y, far.x * far.y);
    return cell.y * ground_size.x + cell.x + ivec4(0, 1, ground_size.x, ground_size.x + 1);
}

vec4 map_at(ivec4 nodes) {
    return vec4(texelFetch(ground_map, nodes.x).r, texelFetch(ground_map, nodes.y).r,
                texelFetch(ground_map, nodes.z).r, texelFetch(ground_map, nodes.w).r);
}

// Its depth in voxels, and a broad and a fine mottle.
vec3 describe_place(vec3 place) {
    vec4 shares;
    ivec4 nodes = nodes_around(place, shares);
    vec3 p = (place - origin) / voxel;
    return vec3((dot(map_at(nodes), shares) - place.y) / voxel, mottle(p), mottle(p.zxy * 5.3));
}

#ifdef VERTEX
layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;

// Two further planes of the map hold where things last landed, and how deep they lie there.
float covered(vec3 place) {
    vec4 shares;
    int plane = ground_size.x * ground_size.y;
    ivec4 nodes = nodes_around(place, shares) + plane;
    vec4 nearby = 1.0 - smoothstep(1.0, 2.0, abs(place.y - map_at(nodes)) / voxel);
    return 1.0 - exp(-dot(map_at(nodes + plane), shares * nearby) / 0.02);
}

void main() {
    position = vertex_position;
    normal = vertex_normal;
    place_traits = vec4(describe_place(position), cover.w > 0.0 ? covered(position) : 0.0);
    gl_Position = world_to_clip * vec4(position, 1.0);
#if INSPECTED
    gl_ClipDistance[0] = dot(cut, vec4(position, 1.0));
#endif
}
#else
#include "cursor.glsl"
#include "light.glsl"

uniform float outline_spacing;
uniform bool faceted, tinted;
out vec4 pixel;

vec3 material(vec3 traits, float height, float upward) {
    float depth = traits.x, broad = traits.y, fine = traits.z;
    vec3 grass = mix(vec3(0.085, 0.19, 0.040), vec3(0.20, 0.27, 0.055), 0.5 + 0.4 * broad + 0.2 * fine);
    vec3 soil = vec3(0.21, 0.105, 0.052) * (1.0 + 0.15 * fine);
    vec2 strata = smoothstep(0.1, 0.4, abs(fract(height * vec2(0.175, 0.46) + broad * vec2(0.21, 0.16)) - 0.5));
    vec3 rock = mix(vec3(0.15, 0.14, 0.15), vec3(0.30, 0.25, 0.21), 0.2 + 0.4 * strata.x + 0.2 * strata.y + 0.12 * fine);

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
    vec3 outward = normalize(gl_FrontFacing ? normal : -normal);
    vec4 traits = place_traits;

    // A wall is flat right up to its rim, whose vertices' normals lean.
    vec3 inside = min(place - origin, origin + extent - place) / voxel;
    outward = dot(step(inside, vec3(0.05)), step(0.98, abs(facet))) > 0.0 ? facet : outward;

    bool section = false;
#if INSPECTED
    // Through a cut, the inside of a back face shows just where the plane passes through solid.
    float eye_side = dot(cut, vec4(eye.xyz, 1.0));
    section = !gl_FrontFacing && eye_side < 0.0;
    outward = section ? -cut.xyz : faceted ? facet : outward;
    if (section) {
        place = mix(eye.xyz, position, eye_side / (eye_side - dot(cut, vec4(position, 1.0))));
        traits = vec4(describe_place(place), 0.0);
    }
#endif

    vec3 albedo = material(traits.xyz, (place.y - origin.y) / voxel, section ? 0.0 : outward.y);
    albedo = mix(albedo, 0.72 * to_linear(cover.rgb), traits.w * smoothstep(0.3, 0.65, outward.y));
#if INSPECTED
    albedo = tinted && !section ? mix(albedo, vec3(0.75, 0.16, 0.10), 0.4) : albedo;
#endif
    vec3 color = light_surface(albedo, place, outward, 0.0, 0.0);
#if INSPECTED
    color = mix(color, vec3(0.70, 0.90, 1.0), 0.7 * outline_at(place));
#endif
    pixel = vec4(mark_cursor(color, place), section ? 0.0 : 1.0 - mist_at(place));
}
#endif

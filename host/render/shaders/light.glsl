// How the sun and the sky light a surface.
#include "sky.glsl"

uniform sampler2DShadow shadow_map;

// `softness` is the blur's radius in texels of the shadow map.
float sunlight_at(vec3 position, vec3 normal, float softness) {
    float texel = 2.3 * radius / float(textureSize(shadow_map, 0).x);
    vec3 lifted = position + texel * (1.0 + softness) * (normal + 0.5 * sun.xyz);
    vec3 place = (world_to_shadow * vec4(lifted, 1.0)).xyz * 0.5 + 0.5;
    if (any(greaterThan(abs(place - 0.5), vec3(0.497)))) {
        return 1.0;
    }

#if LEAN
    return textureLod(shadow_map, place, 0.0);
#else
    const vec2 TAPS[6] = vec2[](vec2(0.28, 0.08), vec2(-0.40, 0.30), vec2(0.02, -0.64),
                                vec2(0.47, 0.60), vec2(-0.83, -0.26), vec2(0.86, -0.42));
    float spacing = softness / float(textureSize(shadow_map, 0).x);
    float lit = 0.0;
    for (int i = 0; i < 6; i++) {
        lit += textureLod(shadow_map, vec3(place.xy + spacing * TAPS[i], place.z), 0.0);
    }
    return lit / 6.0;
#endif
}

// `normal` faces the eye. A `thin` surface lets some sun through; `gloss` is 0 to 1.
vec3 light_surface(vec3 albedo, vec3 position, vec3 normal, float gloss, float thin) {
    vec3 to_eye = normalize(eye.xyz - position);
    float facing = dot(normal, sun.xyz);
    float sunlight = sunlight_at(position, facing < 0.0 ? -normal : normal, LEAN == 1 ? 0.6 : 2.2);
    float direct = max(facing, 0.0) * smoothstep(0.0, 0.3, facing) + thin * max(-facing, 0.0);
    vec3 ambient = mix(GROUND_LIGHT, SKY_LIGHT, 0.5 + 0.5 * normal.y) + 0.07 * abs(dot(normal, to_eye));

    float grazing = pow(1.0 - clamp(dot(normal, to_eye), 0.0, 1.0), 4.0);
    float highlight = pow(max(dot(normal, normalize(to_eye + sun.xyz)), 0.0), 60.0) * max(facing, 0.0);
    vec3 color = albedo * (ambient + SUN_COLOR * direct * sunlight * 0.62);
    color += gloss * (SUN_COLOR * highlight * sunlight * 0.55 + SKY_LIGHT * grazing * 0.7);
    return to_display(mix(color, sky_toward(-to_eye), mix(haze_at(position), 1.0, mist_at(position))));
}

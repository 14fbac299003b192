// The brush, drawn where it meets a surface: a bright rim around a faint tint.
vec3 mark_cursor(vec3 color, vec3 position) {
    vec3 away = abs(position - cursor.xyz);
    float outside = (cursor_is_box > 0.0 ? max(away.x, max(away.y, away.z)) : length(away)) - cursor.w;
    float pixel = min(fwidth(outside), 0.25 * cursor.w) + 1e-9;
    float cover = max(clamp(1.6 - abs(outside) / pixel, 0.0, 0.9), outside < 0.0 ? 0.13 : 0.0);
    return CURSOR == 1 ? mix(color, vec3(1.0, 0.88, 0.62), cover) : color;
}

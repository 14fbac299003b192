// A capsule made from vertex numbers alone: 11 bands of 16 quads, the middle band its shaft.
uniform vec3 from, to;
uniform float thickness;

vec3 capsule_vertex(int number, out vec3 outward) {
    const ivec2 CORNERS[6] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(1, 1), ivec2(0, 0), ivec2(1, 1), ivec2(0, 1));
    ivec2 at = ivec2(number / 6 % 16, number / 96) + CORNERS[number % 6];
    bool upper = at.y > 5;
    float turn = float(at.x) * radians(22.5);
    float rise = float(upper ? at.y - 6 : at.y - 5) * radians(18.0);

    vec3 along = from == to ? vec3(0.0, 1.0, 0.0) : normalize(to - from);
    vec3 across = normalize(cross(along, abs(along.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
    outward = cos(rise) * (cos(turn) * across + sin(turn) * cross(along, across)) + sin(rise) * along;
    return (upper ? to : from) + thickness * outward;
}

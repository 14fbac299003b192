// The vertex stage of a pass over the whole picture: one triangle that covers it.
#include "frame.glsl"

PASSED vec2 place; // -1 to 1.

#ifdef VERTEX
void main() {
    place = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    gl_Position = vec4(place, 1.0, 1.0);
}
#endif

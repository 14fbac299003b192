// Stretches a picture that was drawn small over the window.
#include "screen.glsl"

#ifndef VERTEX
uniform sampler2D source;
out vec4 pixel;

void main() {
    pixel = texture(source, 0.5 * place + 0.5);
}
#endif

// Large particles.
#define QUADS
#include "points.glsl"

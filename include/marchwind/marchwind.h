/** Marchwind: worlds that move, on OpenCL. This includes all of its headers but opencl.h. */
#ifndef MARCHWIND_H
#define MARCHWIND_H

#include "character.h"
#include "cloth.h"
#include "collision.h"
#include "colony.h"
#include "context.h"
#include "follower.h"
#include "ik.h"
#include "isosurface.h"
#include "particles.h"
#include "path.h"
#include "pendulum.h"
#include "sculpt.h"
#include "status.h"
#include "terrain.h"

#endif

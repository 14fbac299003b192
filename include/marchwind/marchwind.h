/** Marchwind: terrain, isosurfaces, cloth and particles on OpenCL. This includes all headers. */
#ifndef MARCHWIND_H
#define MARCHWIND_H

#include "cloth.h"
#include "collision.h"
#include "context.h"
#include "isosurface.h"
#include "particles.h"
#include "sculpt.h"
#include "status.h"
#include "terrain.h"

#endif

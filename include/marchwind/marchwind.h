/** Marchwind: isosurfaces, cloth and particles on OpenCL. This header includes all the others. */
#ifndef MARCHWIND_H
#define MARCHWIND_H

#include "cloth.h"
#include "context.h"
#include "isosurface.h"
#include "particles.h"
#include "status.h"

#endif

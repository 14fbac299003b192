/* The reference back end of a terrain: one sample at a time, in doubles. Depths here are in
 * voxels. */
#include "systems/isosurface/reference.h"
#include "base/vector.h"
#include "device/buffer.h"
#include "systems/collision/reference.h"
#include "systems/terrain/backends.h"
#include "systems/terrain/params.h"
#include "systems/terrain/state.h"

#include <math.h>

static int sample_at(const mw_terrain *terrain, int x, int y, int z) {
    return mw_field_sample(&terrain->field, terrain->pages.host, terrain->bricks.host,
                           (const int[]){x, y, z});
}

static void store(mw_terrain *terrain, mw_brick_job *job, int index, double depth) {
    int16_t *pool = terrain->bricks.host;
    const int16_t value =
        (int16_t)floor(mw_clamp(depth * FIELD_UNIT, -FIELD_LIMIT, FIELD_LIMIT) + 0.5);
    pool[(size_t)job->to_slot * BRICK_SAMPLES + (size_t)index] = value;
    if (value != -FIELD_LIMIT) {
        job->found |= BRICK_NOT_AIR;
    }

    if (value != FIELD_LIMIT) {
        job->found |= BRICK_NOT_SOLID;
    }
    if (value != pool[(size_t)job->from_slot * BRICK_SAMPLES + (size_t)index]) {
        job->found |= BRICK_CHANGED;
    }
}

static double hills_at(const mw_source *source, double x, double y, double z) {
    const mw_source_args *args = &source->args;
    const double hills =
        mw_noise_reference_scalar(&source->hills, (const double[]){x, HILL_STRETCH * y, z});
    const double ground = args->height + args->relief * hills - y;
    if (args->cave_radius == 0 || ground <= -args->cave_radius) {
        return ground;
    }

    double noise[3];
    mw_noise_reference(&source->caves, (const double[]){x, CAVE_STRETCH * y, z}, noise);
    const double radius = args->cave_radius - fmax(args->cave_radius + 2 - y, 0);
    return fmin(ground, args->cave_size * hypot(noise[0], noise[1]) - radius);
}

static double height_at(const mw_terrain *terrain, const mw_source *source, int x, int z) {
    const int *size = source->args.size;
    const double u = mw_clamp((double)x / terrain->def.size[0], 0, 1) * (size[0] - 1);
    const double v = mw_clamp((double)z / terrain->def.size[2], 0, 1) * (size[1] - 1);

    double height = 0;
    for (int row = (int)v; row <= (int)v + 1 && row < size[1]; row++) {
        for (int column = (int)u; column <= (int)u + 1 && column < size[0]; column++) {
            const float pixel =
                ((const float *)
                     source->values.host)[(size_t)row * (size_t)size[0] + (size_t)column];
            height += (1 - fabs(column - u)) * (1 - fabs(row - v)) * pixel;
        }
    }
    return source->args.height + source->args.relief * height;
}

static double source_at(const mw_terrain *terrain, const mw_source *source, int x, int y, int z) {
    const int *size = terrain->def.size;
    switch ((mw_generator)source->args.generator) {
    case MW_GENERATOR_FLAT:
        return (double)source->args.height - y;
    case MW_GENERATOR_HILLS:
        return hills_at(source, x, y, z);
    case MW_GENERATOR_HEIGHTMAP:
        return height_at(terrain, source, x, z) - y;
    default:
        return ((const float *)source->values.host)[(
            size_t)((mw_clamp(z, 0, size[2]) * (size[1] + 1) + mw_clamp(y, 0, size[1])) *
                        (size[0] + 1) +
                    mw_clamp(x, 0, size[0]))];
    }
}

static void generate_brick(mw_terrain *terrain, const mw_source *source, mw_brick_job *job) {
    double raw[SOURCE_SIDE][SOURCE_SIDE][SOURCE_SIDE];
    for (int z = 0; z < SOURCE_SIDE; z++) {
        for (int y = 0; y < SOURCE_SIDE; y++) {
            for (int x = 0; x < SOURCE_SIDE; x++) {
                raw[z][y][x] = source_at(terrain, source, job->corner[0] + x - 1,
                                         job->corner[1] + y - 1, job->corner[2] + z - 1);
            }
        }
    }

    for (int i = 0; i < BRICK_SAMPLES; i++) {
        const int x = i % BRICK + 1;
        const int y = i / BRICK % BRICK + 1;
        const int z = i / BRICK / BRICK + 1;
        const double value = raw[z][y][x];
        const double dx = fmax(fabs(raw[z][y][x + 1] - value), fabs(raw[z][y][x - 1] - value));
        const double dy = fmax(fabs(raw[z][y + 1][x] - value), fabs(raw[z][y - 1][x] - value));
        const double dz = fmax(fabs(raw[z + 1][y][x] - value), fabs(raw[z - 1][y][x] - value));
        const double depth = value / sqrt(dx * dx + dy * dy + dz * dz + 1e-30);
        store(terrain, job, i, value < 0 ? fmin(depth, -1.0 / FIELD_UNIT) : depth);
    }
}

static mw_status generate(mw_terrain *terrain, const mw_source *source, mw_brick_job *jobs,
                          size_t count) {
    for (size_t i = 0; i < count; i++) {
        generate_brick(terrain, source, &jobs[i]);
    }
    return MW_OK;
}

static double brushed(const mw_terrain *terrain, const mw_shape_args *shape,
                      const mw_brush_args *brush, int x, int y, int z, double depth) {
    const double outside = mw_shape_distance(shape, (const double[]){x, y, z}, NULL);
    const double limit = (double)FIELD_LIMIT / FIELD_UNIT;
    double fraction = brush->strength;
    double target = 0;

    if (brush->mode == MW_BRUSH_DIG) {
        target = fmin(depth, outside);
    } else if (brush->mode == MW_BRUSH_BUILD) {
        target = fmax(depth, -outside);
    } else if (brush->mode == MW_BRUSH_FLATTEN) {
        target = (double)brush->level - y;
    } else {
        target = (sample_at(terrain, x - 1, y, z) + sample_at(terrain, x + 1, y, z) +
                  sample_at(terrain, x, y - 1, z) + sample_at(terrain, x, y + 1, z) +
                  sample_at(terrain, x, y, z - 1) + sample_at(terrain, x, y, z + 1)) /
                 (6.0 * FIELD_UNIT);
    }

    if (brush->mode > MW_BRUSH_BUILD) {
        fraction *= mw_clamp(-outside / brush->fade, 0, 1);
    }
    return (1 - fraction) * depth + fraction * mw_clamp(target, -limit, limit);
}

static mw_status brush(mw_terrain *terrain, const mw_shape_args *shape, const mw_brush_args *args,
                       mw_brick_job *jobs, size_t count) {
    const int *size = terrain->def.size;
    for (mw_brick_job *job = jobs; job < jobs + count; job++) {
        const int16_t *old =
            (const int16_t *)terrain->bricks.host + (size_t)job->from_slot * BRICK_SAMPLES;
        for (int i = 0; i < BRICK_SAMPLES; i++) {
            const int x = job->corner[0] + i % BRICK;
            const int y = job->corner[1] + i / BRICK % BRICK;
            const int z = job->corner[2] + i / BRICK / BRICK;
            const double depth = (double)old[i] / FIELD_UNIT;
            store(terrain, job, i,
                  x <= size[0] && y <= size[1] && z <= size[2]
                      ? brushed(terrain, shape, args, x, y, z, depth)
                      : depth);
        }
    }
    return MW_OK;
}

static mw_status lift(mw_terrain *terrain, size_t first, float share, mw_brick_job *jobs,
                      size_t count) {
    const float *lifts = (const float *)terrain->raw.host + first * BRICK_SAMPLES;
    for (mw_brick_job *job = jobs; job < jobs + count; job++) {
        const int16_t *old =
            (const int16_t *)terrain->bricks.host + (size_t)job->from_slot * BRICK_SAMPLES;
        for (int i = 0; i < BRICK_SAMPLES; i++) {
            const double fraction = mw_clamp((double)share * *lifts++, 0, 1);
            const double below = sample_at(terrain, job->corner[0] + i % BRICK,
                                           job->corner[1] + i / BRICK % BRICK - 1,
                                           job->corner[2] + i / BRICK / BRICK);
            store(terrain, job, i,
                  fmax(old[i], (1 - fraction) * old[i] + fraction * below) / FIELD_UNIT);
        }
    }
    return MW_OK;
}

static void copy_window(const mw_terrain *terrain, const int first[3], const int size[3],
                        int16_t *samples) {
    for (int z = 0; z < size[2]; z++) {
        for (int y = 0; y < size[1]; y++) {
            for (int x = 0; x < size[0]; x++) {
                *samples++ = (int16_t)sample_at(terrain, first[0] + x, first[1] + y, first[2] + z);
            }
        }
    }
}

static mw_status mesh_chunk(mw_terrain *terrain, const mw_chunk_job *job, mw_cubes_mesh *mesh) {
    const mw_isosurface_def surface = mw_terrain_surface_def(&terrain->def);
    mw_cubes_box box = {.end_plane = job->origin[2] + job->grid[2]};
    int size[3];
    for (int axis = 0; axis < 3; axis++) {
        box.low[axis] = job->origin[axis];
        box.high[axis] = job->origin[axis] + job->grid[axis];
        box.window[axis] = job->origin[axis] - 1;
        size[axis] = job->grid[axis] + 2;
    }
    box.row_pitch = (size_t)size[0];
    box.plane_pitch = box.row_pitch * (size_t)size[1];

    MW_TRY(mw_buffer_reserve(terrain->context, &terrain->windows,
                             box.plane_pitch * (size_t)size[2] * sizeof(int16_t)));
    copy_window(terrain, box.window, size, terrain->windows.host);
    box.samples = terrain->windows.host;
    return mw_cubes_reference(terrain->context, &surface, 0, &box, mesh);
}

/* Meshes the chunks one after another into the staging buffers, which also counts them. */
static mw_status count_chunks(mw_terrain *terrain, mw_chunk_job *jobs, size_t count) {
    mw_buffer *staged = terrain->staged;
    mw_cubes_mesh mesh = {&staged[0], &staged[1], &staged[2], .byte_limit = SIZE_MAX};
    for (mw_chunk_job *job = jobs; job < jobs + count; job++) {
        const mw_cubes_mesh before = mesh;
        MW_TRY(mesh_chunk(terrain, job, &mesh));
        job->vertex_count = (unsigned)(mesh.vertices - before.vertices);
        job->triangle_count = (unsigned)(mesh.triangles - before.triangles);
    }
    return MW_OK;
}

/* Moves each staged chunk to its place. */
static mw_status emit_chunks(mw_terrain *terrain, const mw_chunk_job *jobs, size_t count) {
    const float *positions = terrain->staged[0].host;
    const float *normals = terrain->staged[1].host;
    const uint32_t *indices = terrain->staged[2].host;
    for (const mw_chunk_job *job = jobs; job < jobs + count; job++) {
        const size_t first = 3 * (size_t)job->first_vertex;
        for (size_t i = 0; i < 3 * (size_t)job->vertex_count; i++) {
            ((float *)terrain->positions.host)[first + i] = *positions++;
            ((float *)terrain->normals.host)[first + i] = *normals++;
        }

        const size_t first_index = 3 * (size_t)job->first_triangle;
        for (size_t i = 0; i < 3 * (size_t)job->triangle_count; i++) {
            ((uint32_t *)terrain->indices.host)[first_index + i] = job->first_vertex + *indices++;
        }
    }
    return MW_OK;
}

static mw_status copy_samples(mw_terrain *terrain, mw_isosurface *whole) {
    copy_window(terrain, (const int[3]){0}, terrain->field.samples,
                (int16_t *)whole->samples.host + mw_sample_padding(&whole->def));
    return MW_OK;
}

const mw_terrain_backend mw_terrain_reference = {generate,    brush, lift,        count_chunks,
                                                 emit_chunks, NULL,  copy_samples};

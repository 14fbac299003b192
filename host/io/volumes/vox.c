/* A MagicaVoxel scene as a volume. A sample is 1 at a visible voxel, or its colour index if a
 * label is asked for.
 *
 * A layer of empty samples surrounds the scene, so that its surface is closed and lies on the
 * voxels' faces. */
#include "base/error.h"
#include "io/volumes/readers.h"
#include "io/volumes/samples.h"
#include "io/volumes/source.h"
#include "io/volumes/vox_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEEPEST = 256,
    MAX_VISITS = 1 << 22,
    MAX_VOXELS = 1 << 27,
    WIDEST = 65534
};

/* The scene is walked twice: to measure it, and then to list its voxels. */
typedef struct scene {
    size_t visits;
    size_t count;
    int64_t low[3], high[3];
    /* From the highest bit: z, y and x relative to `low` in 16 bits each, then the colour in 8. */
    uint64_t *voxels;
} scene;

static void release(void *state) {
    free(((scene *)state)->voxels);
    free(state);
}

/* Transforms one voxel. A model rotates about the grid point at half its size, rounded down.
 * Doubled coordinates keep voxel centres whole. */
static void place_voxel(const unsigned char *voxel, const int32_t size[3],
                        const mw_vox_transform *transform, scene *world) {
    uint64_t key = voxel[3];
    for (int row = 0; row < 3; row++) {
        int64_t twice = 0;
        for (int axis = 0; axis < 3; axis++) {
            twice +=
                transform->rotation[row][axis] * (2 * ((int64_t)voxel[axis] - size[axis] / 2) + 1);
        }

        const int64_t place = (twice - 1) / 2 + transform->translation[row];
        if (place < world->low[row]) {
            world->low[row] = place;
        }
        if (place > world->high[row]) {
            world->high[row] = place;
        }
        key |= (uint64_t)(place - world->low[row]) << (8 + 16 * row);
    }

    if (world->voxels) {
        world->voxels[world->count] = key;
    }
    world->count++;
}

static mw_status place_model(const mw_vox_file *file, size_t number,
                             const mw_vox_transform *transform, scene *world, mw_error *error) {
    if (number >= file->model_count) {
        return MW_FAIL(error, MW_ERROR_FILE, "its scene uses model %zu, but it has %zu", number,
                       file->model_count);
    }

    const mw_vox_model *model = &file->models[number];
    if (world->count + model->count > MAX_VOXELS) {
        return MW_FAIL(error, MW_ERROR_FILE, "its scene has over %s voxels",
                       mw_grouped(MAX_VOXELS).text);
    }

    for (size_t i = 0; i < model->count; i++) {
        place_voxel(model->voxels + 4 * i, model->size, transform, world);
    }
    return MW_OK;
}

static mw_vox_transform combine(const mw_vox_transform *outer, const mw_vox_transform *inner) {
    mw_vox_transform both = {
        .translation = {outer->translation[0], outer->translation[1], outer->translation[2]}};
    for (int row = 0; row < 3; row++) {
        for (int k = 0; k < 3; k++) {
            both.translation[row] += outer->rotation[row][k] * inner->translation[k];
            for (int column = 0; column < 3; column++) {
                both.rotation[row][column] += outer->rotation[row][k] * inner->rotation[k][column];
            }
        }
    }
    return both;
}

static mw_status visit(const mw_vox_file *file, size_t number, const mw_vox_transform *outer,
                       int depth, scene *world, mw_error *error) {
    if (number >= file->capacity || file->nodes[number].kind == MW_VOX_NONE) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its scene graph refers to node %zu, which does not exist", number);
    }
    if (depth > DEEPEST || ++world->visits > MAX_VISITS) {
        return MW_FAIL(error, MW_ERROR_FILE, "its scene graph has a cycle, or is far too large");
    }

    const mw_vox_node *node = &file->nodes[number];
    if (node->hidden ||
        ((size_t)node->layer < file->capacity && file->hidden_layers[node->layer])) {
        return MW_OK;
    }

    const mw_vox_transform transform =
        node->kind == MW_VOX_TRANSFORM ? combine(outer, &node->transform) : *outer;
    for (size_t i = 0; i < node->child_count; i++) {
        const size_t child = (size_t)mw_scalar_value(node->children + 4 * i, MW_UINT32);
        if (node->kind == MW_VOX_SHAPE) {
            MW_TRY(place_model(file, child, &transform, world, error));
        } else {
            MW_TRY(visit(file, child, &transform, depth + 1, world, error));
        }
    }
    return MW_OK;
}

/* Visits every visible voxel. A file with no scene graph holds one model, or the frames of an
 * animation, with a corner at the origin. */
static mw_status walk(const mw_vox_file *file, scene *world, mw_error *error) {
    mw_vox_transform transform = {.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    world->visits = world->count = 0;
    if (file->nodes[0].kind != MW_VOX_NONE) {
        return visit(file, 0, &transform, 0, world, error);
    }

    for (int axis = 0; axis < 3; axis++) {
        transform.translation[axis] = file->models[file->frame].size[axis] / 2;
    }
    if (file->model_count > 0) {
        return place_model(file, (size_t)file->frame, &transform, world, error);
    }
    return MW_OK;
}

static int compare_voxels(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static mw_status list_voxels(const mw_vox_file *file, scene *world, mw_error *error) {
    MW_TRY(walk(file, world, error));
    if (world->count == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has no visible voxels");
    }

    for (int axis = 0; axis < 3; axis++) {
        if (world->high[axis] - world->low[axis] > WIDEST) {
            return MW_FAIL(error, MW_ERROR_FILE, "its scene is over %d voxels wide", WIDEST + 1);
        }
    }

    world->voxels = calloc(world->count, sizeof *world->voxels);
    if (!world->voxels) {
        return MW_OUT_OF_MEMORY(error);
    }
    MW_TRY(walk(file, world, error));
    qsort(world->voxels, world->count, sizeof *world->voxels, compare_voxels);
    return MW_OK;
}

static mw_status read_planes(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    (void)error;
    const scene *world = volume->state;
    memset(stored, 0, (size_t)count * mw_volume_plane_bytes(volume));

    /* Binary search for the first voxel in these planes. */
    size_t next = 0;
    for (size_t step = MAX_VOXELS; step > 0; step /= 2) {
        if (next + step <= world->count &&
            (int)(world->voxels[next + step - 1] >> 40) + 1 < first) {
            next += step;
        }
    }

    for (; next < world->count && (int)(world->voxels[next] >> 40) + 1 < first + count; next++) {
        const uint64_t key = world->voxels[next];
        const size_t row =
            ((key >> 40) + 1 - (size_t)first) * (size_t)volume->dims[1] + (key >> 24 & 0xffff) + 1;
        ((uint8_t *)stored)[row * (size_t)volume->dims[0] + (key >> 8 & 0xffff) + 1] =
            mw_volume_has_labels(volume) ? (uint8_t)key : 1;
    }
    return MW_OK;
}

mw_status mw_vox_open(mw_volume *volume, mw_error *error) {
    scene *world = volume->state = malloc(sizeof *world);
    if (!world) {
        return MW_OUT_OF_MEMORY(error);
    }

    *world = (scene){.low = {INT64_MAX, INT64_MAX, INT64_MAX},
                     .high = {INT64_MIN, INT64_MIN, INT64_MIN}};
    volume->release = release;
    volume->read = read_planes;
    volume->scalar = MW_UINT8;

    mw_vox_file file;
    const int asked = volume->options.frame;
    mw_status status = mw_vox_file_read(volume->path, asked < 0 ? 0 : asked, &file, error);
    if (status == MW_OK) {
        volume->frames = file.frames;
        status = mw_volume_choose_frame(volume, error);
    }
    if (status == MW_OK) {
        status = list_voxels(&file, world, error);
    }
    mw_vox_file_release(&file);
    MW_TRY(status);

    double dims[3];
    for (int axis = 0; axis < 3; axis++) {
        dims[axis] = (double)(world->high[axis] - world->low[axis] + 3);
        volume->to_world[axis][3] = (double)world->low[axis] - 0.5;
    }
    return mw_volume_set_dims(volume, dims, volume->frames, error);
}

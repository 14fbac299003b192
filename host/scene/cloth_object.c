#include "scene/scene.h"

#include "cloth/cloth.h"
#include "compute/rotation.h"

#include <string.h>

typedef struct settings {
    mw_cloth_def def;
    float color[3];
    float accent[3];
} settings;

static const mw_param own_params[] = {
    {MW_COLOR_PARAM(settings, color, 0.84, 0.22, 0.17), .help = "Of the cloth"},
    {MW_COLOR_PARAM(settings, accent, 0.96, 0.92, 0.84), .help = "Of its stripes"},
    {0}};

static mw_cloth_def *complete_def(const mw_scene *scene, mw_object *object) {
    mw_cloth_def *def = &((settings *)object->settings)->def;
    memcpy(def->gravity, scene->settings.gravity, sizeof def->gravity);
    def->seed = mw_scene_seed(scene, object);
    return def;
}

static mw_status start(mw_scene *scene, mw_object *object) {
    mw_cloth *cloth = NULL;
    MW_TRY(mw_cloth_create(scene->context, complete_def(scene, object), &cloth));
    object->state = cloth;
    return MW_OK;
}

static void stop(mw_object *object) {
    mw_cloth_destroy(object->state);
}

static mw_status tune(mw_scene *scene, mw_object *object) {
    return mw_cloth_tune(object->state, complete_def(scene, object));
}

static mw_status step(mw_object *object, double seconds) {
    return mw_cloth_step(object->state, seconds);
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    return mw_cloth_geometry(object->state, out);
}

static void find_start(const mw_cloth_def *def, int particle, float point[3]) {
    const int row = particle / def->grid[0];
    double offset[3] = {(double)def->size[0] * (particle % def->grid[0]) / (def->grid[0] - 1), 0,
                        (double)def->size[1] * row / (def->grid[1] - 1)};
    mw_rotate(def->rotation, offset);
    for (int axis = 0; axis < 3; axis++) {
        point[axis] = (float)(def->origin[axis] + offset[axis]);
    }
}

/* The pins on one line of the grid, from `first` in steps of `stride`. */
static int count_pins(const mw_cloth *cloth, int first, int stride, int length) {
    int count = 0;
    for (int i = 0; i < length; i++) {
        count += isinf(cloth->masses[first + i * stride]) != 0;
    }
    return count;
}

/* A side that is pinned at both ends and in between hangs from a rod; an upright rod is a pole. */
static bool add_side_rod(const mw_cloth *cloth, int first, int stride, int length, mw_rod *rod) {
    const int last = first + (length - 1) * stride;
    if (!isinf(cloth->masses[first]) || !isinf(cloth->masses[last]) ||
        count_pins(cloth, first, stride, length) < 3) {
        return false;
    }

    float ends[2][3];
    find_start(&cloth->def, first, ends[0]);
    find_start(&cloth->def, last, ends[1]);
    const bool falls = ends[0][1] > ends[1][1];
    for (int axis = 0; axis < 3; axis++) {
        rod->from[axis] = ends[falls][axis];
        rod->to[axis] = ends[!falls][axis] + 0.04f * (ends[!falls][axis] - ends[falls][axis]);
    }
    rod->stands = hypotf(rod->to[0] - rod->from[0], rod->to[2] - rod->from[2]) <
                  0.01f * (rod->to[1] - rod->from[1]);
    return true;
}

static void look(const mw_object *object, mw_look *out) {
    const settings *own = object->settings;
    const mw_cloth *cloth = object->state;
    const int columns = cloth->def.grid[0];
    const int rows = cloth->def.grid[1];
    memcpy(out->color, own->color, sizeof out->color);
    memcpy(out->accent, own->accent, sizeof out->accent);
    memcpy(out->grid, cloth->def.grid, sizeof out->grid);

    const float radius = 0.012f * fmaxf(cloth->def.size[0], cloth->def.size[1]);
    const int sides[4][3] = {{0, 1, columns},
                             {(rows - 1) * columns, 1, columns},
                             {0, columns, rows},
                             {columns - 1, columns, rows}};
    for (int i = 0; i < 4; i++) {
        out->rods[out->rod_count].radius = radius;
        out->rod_count +=
            add_side_rod(cloth, sides[i][0], sides[i][1], sides[i][2], &out->rods[out->rod_count]);
    }

    const int beads =
        out->rod_count == 0 && own->def.pin_count <= MW_MAX_RODS ? own->def.pin_count : 0;
    for (int i = 0; i < beads; i++) {
        mw_rod *bead = &out->rods[out->rod_count++];
        *bead = (mw_rod){.radius = 1.5f * radius};
        find_start(&cloth->def, own->def.pins[i], bead->from);
        memcpy(bead->to, bead->from, sizeof bead->to);
    }
}

/* Hanging straight down from its first pin, with a little stretch. */
static void reach(const mw_object *object, mw_bounds *bounds) {
    const mw_cloth_def *def = &((const settings *)object->settings)->def;
    if (def->pin_count > 0) {
        float pin[3];
        find_start(def, def->pins[0], pin);
        const double drop = 1.1 * hypot(def->size[0], def->size[1]);
        mw_bounds_add(bounds, (const double[]){pin[0], pin[1] - drop, pin[2]});
    }
}

const mw_object_type mw_cloth_type = {.name = "cloth",
                                      .tables = {mw_cloth_params, own_params},
                                      .settings_size = sizeof(settings),
                                      .start = start,
                                      .stop = stop,
                                      .tune = tune,
                                      .step = step,
                                      .geometry = geometry,
                                      .look = look,
                                      .reach = reach};

#include "scene/scene.h"

#include "particles/particles.h"

#include <math.h>
#include <string.h>

typedef struct settings {
    mw_emitter_def def;
    bool gravity;
    float size;
    float color[3];
    float opacity;
} settings;

static const mw_param own_params[] = {
    {MW_PARAM(settings, gravity, MW_PARAM_BOOL), .initial = {true}, .live = true,
     .help = "Whether the scene's gravity pulls on the particles"},
    {MW_PARAM(settings, size, MW_PARAM_FLOAT), .unit = "m", .min = 1e-6, .max = 1e4,
     .initial = {0.04}, .slider = {0.002, 0.5}, .live = true, .help = "A particle's width"},
    {MW_COLOR_PARAM(settings, color, 1, 1, 1), .help = "Of the particles"},
    {MW_PARAM(settings, opacity, MW_PARAM_FLOAT), .max = 1, .initial = {0.9}, .slider = {0, 1},
     .live = true, .help = "At a particle's centre"},
    {0}};

static mw_emitter_def *complete_def(const mw_scene *scene, mw_object *object) {
    settings *own = object->settings;
    for (int axis = 0; axis < 3; axis++) {
        own->def.gravity[axis] = own->gravity ? scene->settings.gravity[axis] : 0;
    }
    own->def.seed = mw_scene_seed(scene, object);
    return &own->def;
}

static mw_status start(mw_scene *scene, mw_object *object) {
    mw_emitter *emitter = NULL;
    MW_TRY(mw_emitter_create(scene->context, complete_def(scene, object), &emitter));
    object->state = emitter;
    return MW_OK;
}

static void stop(mw_object *object) {
    mw_emitter_destroy(object->state);
}

static mw_status tune(mw_scene *scene, mw_object *object) {
    return mw_emitter_tune(object->state, complete_def(scene, object));
}

static mw_status step(mw_scene *scene, mw_object *object) {
    return mw_emitter_step(object->state, scene->settings.step);
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    const mw_emitter *emitter = object->state;
    MW_TRY(mw_emitter_geometry(object->state, out));
    if (emitter->dropped > 0) {
        snprintf(object->warning, sizeof object->warning,
                 "%s births were dropped, since max_count is %d", mw_grouped(emitter->dropped).text,
                 emitter->def.max_count);
    }
    return MW_OK;
}

static void look(const mw_object *object, mw_look *out) {
    const settings *own = object->settings;
    memcpy(out->color, own->color, sizeof out->color);
    out->size = own->size;
    out->opacity = own->opacity;
    out->lifetime = own->def.lifetime;
}

/* The source, and around it about as far as a particle is thrown. */
static void reach(const mw_object *object, mw_bounds *bounds) {
    const mw_emitter_def *def = &((const settings *)object->settings)->def;
    const double pull = hypot(hypot(def->gravity[0], def->gravity[1]), def->gravity[2]);
    const double flight =
        fmin(def->lifetime, fmin(def->speed / (2 * pull + 1e-9), 1 / (def->drag + 1e-9)));
    const double distance = fmax(def->speed * flight, 1);

    double frame[3][3];
    mw_emitter_frame(def, frame);
    for (int side = -1; side <= 1; side += 2) {
        double corner[3];
        for (int axis = 0; axis < 3; axis++) {
            const double half = def->shape == MW_EMITTER_BOX ? def->box[axis] / 2 : 0;
            corner[axis] =
                def->position[axis] + side * half + distance * (frame[0][axis] + side * 1.1) / 2;
        }
        mw_bounds_add(bounds, corner);
    }
}

const mw_object_type mw_emitter_type = {.name = "emitter",
                                        .tables = {mw_emitter_params, own_params},
                                        .settings_size = sizeof(settings),
                                        .start = start,
                                        .stop = stop,
                                        .tune = tune,
                                        .step = step,
                                        .geometry = geometry,
                                        .look = look,
                                        .reach = reach};

/* A path, drawn as a wire, whose control points can be dragged. */
#include "scene/scene.h"

#include "meshes/shapes.h"
#include "motion/path.h"
#include "scene/body.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_RINGS = 20000
};

typedef struct settings {
    mw_path_def def;
    bool show_curve, show_points;
    float color[3];
} settings;

typedef struct state {
    mw_path *path;
    mw_body wire;
    double time;
} state;

static const mw_param own_params[] = {
    {MW_PARAM(settings, show_curve, MW_PARAM_BOOL), .initial = {true}, .live = true,
     .help = "Draws it as a wire"},
    {MW_PARAM(settings, show_points, MW_PARAM_BOOL), .initial = {true}, .live = true,
     .help = "Draws the control points, which can then be dragged"},
    {MW_COLOR_PARAM(settings, color, 0.95, 0.62, 0.28), .help = "Of the wire"},
    {0}};

static void suit(void *given_settings, json_t *given) {
    static const float arch[] = {-2, 0.5f, 0, -1, 3, -1, 1, 3, 1, 2, 0.5f, 0};
    mw_path_def *def = &((settings *)given_settings)->def;
    float *points = def->points ? NULL : malloc(sizeof arch);
    (void)given;
    if (points) {
        def->points = memcpy(points, arch, sizeof arch);
        def->point_count = MW_COUNT(arch) / 3;
    }
}

static mw_status make_wire(const mw_path *path, mw_mesh *wire, mw_error *error) {
    const mw_path_node *nodes = path->nodes.items;
    const size_t count = mw_min_size(path->nodes.count, MOST_RINGS);
    mw_pose *rings = calloc(count + 1, sizeof *rings);
    if (!rings) {
        return MW_OUT_OF_MEMORY(error);
    }

    mw_bounds bounds = mw_bounds_empty();
    for (size_t i = 0; i < count; i++) {
        rings[i] = nodes[i * (path->nodes.count - 1) / mw_max_size(count - 1, 1)].pose;
        mw_bounds_add(&bounds,
                      (const double[]){rings[i].centre.x, rings[i].centre.y, rings[i].centre.z});
    }
    const double width = hypot(bounds.max[0] - bounds.min[0],
                               hypot(bounds.max[1] - bounds.min[1], bounds.max[2] - bounds.min[2]));
    const mw_status status = mw_tube(rings, count, width / 800, wire, error);
    free(rings);
    return status;
}

static mw_status draw_wire(mw_context *context, state *running) {
    mw_mesh wire = {0};
    return mw_body_take(&running->wire, context, &wire,
                        make_wire(running->path, &wire, &context->error));
}

static mw_status start(mw_scene *scene, mw_object *object) {
    state *made = object->state = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&scene->context->error);
    }
    made->time = mw_scene_time(scene);
    MW_TRY(mw_path_create(scene->context, &((const settings *)object->settings)->def, &made->path));
    return draw_wire(scene->context, made);
}

static void stop(mw_object *object) {
    state *running = object->state;
    if (running) {
        mw_path_destroy(running->path);
        mw_body_release(&running->wire);
        free(running);
    }
}

static mw_path *path_of(const mw_object *object) {
    return ((const state *)object->state)->path;
}

static mw_status tune(mw_scene *scene, mw_object *object) {
    MW_TRY(mw_path_tune(path_of(object), &((const settings *)object->settings)->def));
    return draw_wire(scene->context, object->state);
}

static mw_status step(mw_scene *scene, mw_object *object) {
    ((state *)object->state)->time = mw_scene_next_time(scene);
    return MW_OK;
}

static mw_status find_pose(mw_object *object, double time, mw_pose *pose) {
    *pose = mw_path_pose(path_of(object), time);
    return MW_OK;
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    *out = mw_body_geometry(&((const state *)object->state)->wire, NULL);
    return MW_OK;
}

static mw_status summarize(mw_object *object, json_t *summary) {
    const state *running = object->state;
    const mw_pose pose = mw_path_pose(running->path, running->time);
    const double length = mw_path_length(running->path);
    mw_summarize_pose(&pose, summary);
    json_object_update_new(summary,
                           json_pack("{s:f, s:f}", "length", length, "distance",
                                     length * mw_path_progress(running->path, running->time)));
    return MW_OK;
}

static void look(const mw_object *object, mw_look *out) {
    const settings *own = object->settings;
    memcpy(out->color, own->color, sizeof out->color);
    out->hidden = !own->show_curve;
}

static bool handle(const mw_object *object, int index, mw_vec *place) {
    const settings *own = object->settings;
    const bool exists = own->show_points && index < own->def.point_count;
    *place = exists ? mw_vec_of(own->def.points + 3 * (size_t)index) : *place;
    return exists;
}

static bool is_on_curve(const mw_path_def *def, int index) {
    return index == 0 || index == def->point_count - 1 || (def->chain && index % 3 == 0);
}

/* The control points and their polygon, of which a chain shows only the tangents; and the rider. */
static mw_status sketch(mw_object *object, mw_sketch *out) {
    static const uint8_t on_curve[] = {255, 214, 150};
    static const uint8_t off_curve[] = {140, 196, 255};
    static const uint8_t rider[] = {255, 110, 90};
    const state *running = object->state;
    const mw_path_def *def = &running->path->def;
    mw_error *error = &running->path->context->error;
    mw_vec last = {0, 0, 0};
    mw_vec place = last;
    for (int i = 0; handle(object, i, &place); i++) {
        MW_TRY(mw_sketch_dot(out, place, is_on_curve(def, i) ? on_curve : off_curve, 11, error));
        MW_TRY(i > 0 && !(def->chain && i % 3 == 2)
                   ? mw_sketch_line(out, last, place, off_curve, error)
                   : MW_OK);
        last = place;
    }
    return ((const settings *)object->settings)->show_points
               ? mw_sketch_dot(out, mw_path_pose(running->path, running->time).centre, rider, 7,
                               error)
               : MW_OK;
}

static void reach(const mw_object *object, mw_bounds *bounds) {
    mw_vec place = {0, 0, 0};
    for (int i = 0; handle(object, i, &place); i++) {
        mw_bounds_add(bounds, (const double[]){place.x, place.y, place.z});
    }
}

/* In a chain, a point on the curve takes its tangents along. A closed path stays closed. */
static mw_status drag(mw_scene *scene, mw_object *object, int index, mw_vec place) {
    const mw_path_def *def = &((const settings *)object->settings)->def;
    const float *before = path_of(object)->points;
    const int last = def->point_count - 1;
    const mw_vec move = mw_subtract(place, mw_vec_of(before + 3 * (size_t)index));
    const bool closed =
        last > 1 && mw_distance(mw_vec_of(before), mw_vec_of(before + 3 * (size_t)last)) == 0;
    const int twin = closed && index % last == 0 ? last - index : index;
    const int span = def->chain && is_on_curve(def, index);
    for (int i = 0; i <= last; i++) {
        if (abs(i - index) <= span || abs(i - twin) <= span) {
            mw_vec_put(mw_add(mw_vec_of(before + 3 * (size_t)i), move),
                       (float *)def->points + 3 * (size_t)i);
        }
    }

    const mw_status status = tune(scene, object);
    memcpy((float *)def->points, path_of(object)->points,
           3 * sizeof(float) * (size_t)def->point_count);
    return status;
}

static void plot(const mw_object *object, mw_plot *out) {
    const mw_path *path = path_of(object);
    const mw_path_def *def = &path->def;
    *out = (mw_plot){.title = "Speed", .unit = "m/s"};
    for (int i = 0; i < MW_PLOT_SAMPLES; i++) {
        const double u = (i - 1.0) / (MW_PLOT_SAMPLES - 2);
        const double done = mw_ease(u + 1e-6, def->ease_in, def->ease_out) -
                            mw_ease(u, def->ease_in, def->ease_out);
        out->times[i] = (float)(u * def->duration);
        out->values[i] = (float)(done / 1e-6 * mw_path_length(path) / def->duration);
    }
}

const mw_object_type mw_path_type = {.name = "path",
                                     .tables = {mw_path_params, own_params},
                                     .settings_size = sizeof(settings),
                                     .suit = suit,
                                     .start = start,
                                     .stop = stop,
                                     .tune = tune,
                                     .step = step,
                                     .first = true,
                                     .pose = find_pose,
                                     .geometry = geometry,
                                     .summarize = summarize,
                                     .look = look,
                                     .sketch = sketch,
                                     .reach = reach,
                                     .plot = plot,
                                     .handle = handle,
                                     .drag = drag};

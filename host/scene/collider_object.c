#include "scene/solids.h"

#include "collision/collider.h"
#include "meshes/edit.h"
#include "meshes/shapes.h"

#include <stdlib.h>
#include <string.h>

typedef struct settings {
    mw_collider_def def;
    char *mesh;
    float velocity[3], spin[3];
    float period;
    bool visible;
    float color[3];
} settings;

typedef struct state {
    mw_collider *collider;
    mw_mesh outline; /* At 0 and unturned. */
    mw_buffer positions, normals, indices;
    bool moved; /* Since those were filled. */
} state;

static const mw_param own_params[] = {
    {MW_PARAM(settings, mesh, MW_PARAM_PATH), .help = "A mesh file, in place of the shape"},
    {MW_PARAM(settings, velocity, MW_PARAM_FLOAT), .length = 3, .unit = "m/s", .min = -1e4,
     .max = 1e4, .help = "Of its centre"},
    {MW_PARAM(settings, spin, MW_PARAM_FLOAT), .length = 3, .unit = "degrees/s", .min = -1e5,
     .max = 1e5, .help = "How fast its rotation grows"},
    {MW_PARAM(settings, period, MW_PARAM_FLOAT), .unit = "s", .max = 1e9,
     .help = "If not 0, it swings there and back in this time"},
    {MW_PARAM(settings, visible, MW_PARAM_BOOL), .initial = {true}, .live = true,
     .help = "Whether it is drawn"},
    {MW_COLOR_PARAM(settings, color, 0.72, 0.76, 0.82), .help = "Of the surface"},
    {0}};

static mw_status move_to(mw_object *object, double time) {
    const settings *own = object->settings;
    state *running = object->state;
    const double travel = mw_travel(time, own->period);
    float center[3];
    float rotation[3];
    for (int axis = 0; axis < 3; axis++) {
        center[axis] = (float)(own->def.center[axis] + own->velocity[axis] * travel);
        rotation[axis] = (float)fmod(own->def.rotation[axis] + own->spin[axis] * travel, 360);
    }
    running->moved = true;
    return mw_collider_move(running->collider, center, rotation);
}

static mw_status make_outline(mw_scene *scene, mw_object *object, mw_collider_def *def) {
    mw_error *error = &scene->context->error;
    settings *own = object->settings;
    mw_mesh *outline = &((state *)object->state)->outline;
    def->shape = own->def.shape = own->mesh ? MW_SHAPE_MESH : def->shape;
    if (def->shape != MW_SHAPE_MESH) {
        return mw_shape_outline(def, outline, error);
    }
    if (!own->mesh) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "shape: this one needs a file, in the field \"mesh\"");
    }

    MW_TRY(mw_object_load_mesh(scene, object, own->mesh, false));
    MW_USE_MESH(*def, object->mesh);
    return mw_mesh_outline(&object->mesh, def->scale, outline, error);
}

static mw_status start(mw_scene *scene, mw_object *object) {
    const settings *own = object->settings;
    state *made = object->state = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&scene->context->error);
    }
    made->positions.drawn = made->normals.drawn = made->indices.drawn = true;

    mw_collider_def def = own->def;
    MW_TRY(make_outline(scene, object, &def));
    MW_TRY(mw_collider_create(scene->context, &def, &made->collider));
    MW_TRY(mw_buffer_upload(scene->context, &made->indices,
                            3 * sizeof(uint32_t) * made->outline.triangle_count,
                            made->outline.indices));
    object->still = mw_is_zero(own->velocity) && mw_is_zero(own->spin);
    return move_to(object, mw_scene_time(scene));
}

static void stop(mw_object *object) {
    state *running = object->state;
    if (running && running->collider) {
        mw_buffer_release(running->collider->context, &running->positions);
        mw_buffer_release(running->collider->context, &running->normals);
        mw_buffer_release(running->collider->context, &running->indices);
        mw_collider_destroy(running->collider);
    }
    if (running) {
        mw_mesh_free(&running->outline);
        free(running);
    }
}

static mw_collider *solid(const mw_object *object) {
    return ((const state *)object->state)->collider;
}

static mw_status tune(mw_scene *scene, mw_object *object) {
    const settings *own = object->settings;
    solid(object)->friction = own->def.friction;
    solid(object)->stick = own->def.stick;
    return move_to(object, mw_scene_time(scene));
}

static mw_status step(mw_scene *scene, mw_object *object) {
    return move_to(object, (double)(scene->steps + 1) * scene->settings.step);
}

static mw_status send_placed(const state *running, const float *values,
                             mw_vec place(const mw_pose *, mw_vec), mw_buffer *buffer) {
    mw_context *context = running->collider->context;
    const size_t size = 3 * sizeof(float) * running->outline.vertex_count;
    void *mapped = NULL;
    MW_TRY(mw_buffer_reserve(context, buffer, size));
    MW_TRY(mw_buffer_map(context, buffer, 0, size, MW_ACCESS_WRITE, &mapped));
    for (size_t i = 0; i < running->outline.vertex_count; i++) {
        mw_vec_put(place(&running->collider->pose, mw_vec_of(values + 3 * i)),
                   (float *)mapped + 3 * i);
    }
    mw_buffer_note_change(buffer, 0, size);
    return mw_buffer_unmap(context, buffer, mapped);
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    state *running = object->state;
    if (running->moved) {
        MW_TRY(
            send_placed(running, running->outline.positions, mw_pose_place, &running->positions));
        MW_TRY(send_placed(running, running->outline.normals, mw_pose_turn, &running->normals));
        running->moved = false;
    }
    *out = (mw_geometry){.vertex_count = running->outline.vertex_count,
                         .triangle_count = running->outline.triangle_count,
                         .positions = &running->positions,
                         .normals = &running->normals,
                         .indices = &running->indices};
    return MW_OK;
}

/* A level plane that stands still is drawn as the ground, which has no end either. */
static void look(const mw_object *object, mw_look *out) {
    const settings *own = object->settings;
    const mw_collider *collider = solid(object);
    memcpy(out->color, own->color, sizeof out->color);
    out->is_floor =
        own->def.shape == MW_SHAPE_PLANE && object->still && collider->args.shape.axes[1][1] == 1;
    out->hidden = !own->visible || out->is_floor;
    out->creased = own->def.shape == MW_SHAPE_MESH;
}

const mw_object_type mw_collider_type = {.name = "collider",
                                         .tables = {mw_collider_params, own_params},
                                         .settings_size = sizeof(settings),
                                         .start = start,
                                         .stop = stop,
                                         .tune = tune,
                                         .step = step,
                                         .geometry = geometry,
                                         .look = look,
                                         .solid = solid};

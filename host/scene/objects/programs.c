#include "scene/objects/programs.h"

#include "scene/leaders.h"
#include "scene/objects/character/character.h"
#include "scene/objects/cloth/cloth.h"
#include "scene/objects/collider/collider.h"
#include "scene/objects/colony/colony.h"
#include "scene/objects/emitter/emitter.h"
#include "scene/objects/follower/follower.h"
#include "scene/objects/footing/footing.h"
#include "scene/objects/model/model.h"
#include "scene/objects/pendulum/pendulum.h"
#include "scene/objects/sculpt/sculpt.h"
#include "scene/objects/terrain/terrain.h"
#include "systems/cloth/opencl/programs.h"
#include "systems/particles/opencl_args.h"

#include <string.h>

typedef struct forecast {
    const mw_scene *scene;
    bool steps, draws;
    bool has_terrain, has_solids;
    mw_program_list *list;
} forecast;

int mw_program_list_add(mw_program_list *list, mw_kernel program) {
    for (int i = 0; i < list->count; i++) {
        if (mw_same_program(list->programs[i], program)) {
            return i;
        }
    }
    if (list->count == MW_MAX_PROGRAMS) {
        return -1;
    }

    program.name = NULL;
    list->programs[list->count] = program;
    return list->count++;
}

/* Returns whether it is a character or a model that is solid. */
static bool is_solid_body(const mw_object *object) {
    if (object->type == &mw_character_type) {
        return ((const mw_character_settings *)object->settings)->solid;
    }
    return object->type == &mw_model_type && ((const mw_model_settings *)object->settings)->solid;
}

static bool has_solid_skin(const mw_scene *scene) {
    for (int i = 0; i < scene->object_count; i++) {
        if (scene->objects[i].type == &mw_character_type && is_solid_body(&scene->objects[i])) {
            return true;
        }
    }
    return false;
}

static void add_if(const forecast *work, bool is_needed, const char *file) {
    if (is_needed) {
        mw_program_list_add(work->list, (mw_kernel){file, "", NULL});
    }
}

static void add_particles_if(const forecast *work, bool is_needed, const char *file) {
    if (is_needed) {
        mw_program_list_add(work->list, mw_particles_kernel(file, NULL, NULL));
    }
}

/* Whether a ball or a terrain needs contacts depends on the cloth, which has not started yet. */
static bool expects_contacts(const mw_scene *scene) {
    for (const mw_object *object = scene->objects; object < scene->objects + scene->object_count;
         object++) {
        const mw_cloth_settings *cloth = object->settings;
        const mw_collider_settings *collider = object->settings;
        if (object->type == &mw_cloth_type && (cloth->def.self_collision || cloth->worn_by[0])) {
            return true;
        }
        if (object->type == &mw_collider_type &&
            (collider->mesh || collider->def.shape == MW_SHAPE_BOX ||
             collider->def.shape == MW_SHAPE_CAPSULE)) {
            return true;
        }
        if (is_solid_body(object)) {
            return true;
        }
    }
    return false;
}

static void add_cloth(const forecast *work, const mw_cloth_settings *settings) {
    add_if(work, settings->worn_by[0], "collision/skin.cl");
    mw_program_list_add(work->list, mw_cloth_surface_kernel(NULL));
    if (work->steps) {
        mw_program_list_add(
            work->list, mw_cloth_step_kernel(work->scene->context, expects_contacts(work->scene)));
    }
}

static void add_emitter(const forecast *work, const mw_emitter_settings *settings) {
    const mw_emitter_def *def = &settings->def;
    const mw_noise_frame noise = {.curl = def->noise == MW_NOISE_CURL};
    if (!work->steps) {
        return;
    }

    mw_program_list_add(work->list, mw_particles_kernel("particles/flight.cl", &noise, NULL));
    const bool collides = def->collision != MW_IMPACT_NONE || settings->build_up > 0;
    if (collides && work->has_solids) {
        mw_program_list_add(work->list, mw_particles_contact_kernel(has_solid_skin(work->scene)));
    }
    add_particles_if(work, true, "particles/pool.cl");
    add_if(work, true, "common/scan.cl");
    add_particles_if(work, work->draws, "particles/appearance.cl");
    add_particles_if(work, work->draws && settings->blend == MW_BLEND_SORTED, "particles/sort.cl");
}

/* A scene that is not drawn ends with a summary, which meshes a terrain as a whole. */
static void add_terrain(const forecast *work) {
    add_if(work, true, "terrain/bricks.cl");
    add_if(work, true, "terrain/chunks.cl");
    if (!work->draws) {
        mw_program_list_add(work->list,
                            (mw_kernel){"isosurface/isosurface.cl", "-DSAMPLE=short", NULL});
        add_if(work, true, "common/scan.cl");
    }
}

static void add_colony(const forecast *work) {
    add_if(work, work->has_terrain, "collision/queries.cl");
    add_if(work, true, "colony/walk.cl");
    add_if(work, work->draws, "colony/poses.cl");
    add_if(work, work->draws, "character/skin.cl");
    add_if(work, true, "colony/larvae.cl");
    add_if(work, work->steps, "colony/senses.cl");
    add_if(work, work->steps, "colony/scent.cl");
}

/* An isosurface's program depends on its file's type of sample, so it is not foreseen. */
static void add_object(const forecast *work, const mw_object *object) {
    const mw_object_type *type = object->type;
    if (type == &mw_cloth_type) {
        add_cloth(work, object->settings);
    } else if (type == &mw_emitter_type) {
        add_emitter(work, object->settings);
    } else if (type == &mw_colony_type) {
        add_colony(work);
    } else if (type == &mw_terrain_type) {
        add_terrain(work);
    } else if (type == &mw_collider_type) {
        add_if(work, ((const mw_collider_settings *)object->settings)->mesh, "collision/bake.cl");
    } else if (type == &mw_footing_type) {
        add_if(work, work->has_terrain, "collision/queries.cl");
    } else if (type == &mw_model_type) {
        add_if(work, is_solid_body(object), "collision/bake.cl");
    } else if (type == &mw_character_type) {
        add_if(work, true, "character/skin.cl");
        add_if(work, is_solid_body(object), "collision/skin.cl");
    } else if (type == &mw_sculpt_type) {
        add_if(work, true, "sculpt/sculpt.cl");
    } else if (type == &mw_pendulum_type) {
        add_if(work, true, "motion/pendulums.cl");
    } else if (type == &mw_follower_type) {
        const mw_follower_settings *settings = object->settings;
        add_if(work, work->steps && settings->count > 1, "motion/followers.cl");
    }
}

static void add_objects(const forecast *work) {
    int order[MW_MAX_OBJECTS];
    mw_scene_order(work->scene, order);
    for (int i = 0; i < work->scene->object_count; i++) {
        add_object(work, &work->scene->objects[order[i]]);
    }
}

mw_program_list mw_scene_programs(const mw_scene *scene, unsigned uses) {
    mw_program_list list = {.count = 0};
    forecast work = {.scene = scene, .draws = uses & MW_USE_DRAW, .list = &list};
    for (int i = 0; i < scene->object_count; i++) {
        const mw_object_type *type = scene->objects[i].type;
        work.has_terrain |= type == &mw_terrain_type;
        work.has_solids |= type == &mw_terrain_type || type == &mw_collider_type ||
                           is_solid_body(&scene->objects[i]);
    }

    /* What the first picture needs comes first. */
    add_objects(&work);
    work.steps = uses & MW_USE_STEP;
    add_objects(&work);
    return list;
}

/*
 * A frame is: the sun's shadow map; solids, sky and ground with multisampling; ambient occlusion
 * from their depth; then particles, whose soft edges need no multisampling.
 */
#include "render/renderer.h"

#include "render/lab_pass.h"
#include "render/mesh_pass.h"
#include "render/points_pass.h"
#include "render/targets.h"
#include "render/terrain_pass.h"

#include <stdlib.h>
#include <string.h>

typedef enum program_id {
    MESH,
    MESH_SHADOW,
    TERRAIN,
    ROD,
    ROD_SHADOW,
    BACKDROP,
    OCCLUSION,
    BLUR,
    SHADE,
    POINTS,
    PUFFS,
    SKETCH,
    TRAILS,
    PROGRAM_COUNT
} program_id;

enum {
    ROD_VERTICES = 6 * 16 * 11
}; /* As rod.glsl lays them out. */
enum {
    SHADOW_UNIT,
    SOURCE_UNIT,
    PICTURE_UNIT,
    GROUND_UNIT,
    IMAGE_UNIT
};

/* The block of the same name in frame.glsl. */
typedef struct frame_block {
    mat4 world_to_clip, world_to_shadow;
    vec4 eye, sun, centre, cursor;
    vec4 right, up, forward;
    float ground, radius, focal_pixels, target_distance;
    float near, far, cursor_is_box;
} frame_block;

typedef struct drawable {
    mw_object *object;
    mw_geometry geometry;
    mw_look look;
    float distance; /* Of points, from the eye to their source. */
} drawable;

struct mw_renderer {
    mw_sharing *sharing;
    mw_error *error;
    GLuint programs[PROGRAM_COUNT];
    GLuint vertex_array, frame_buffer, sketch_buffer, ground_texture;
    mw_list images;
    mw_targets targets;
    mw_cursor cursor;

    /* Of the frame being drawn. */
    mw_list drawables;
    mw_sketch sketch;
    float ground;
    float world_to_clip[16], world_to_shadow[16];
};

static mw_status build_programs(mw_renderer *renderer) {
    static const char *const files[PROGRAM_COUNT] = {
        "mesh.glsl",     "mesh_shadow.glsl", "terrain.glsl", "rod.glsl",   "rod_shadow.glsl",
        "backdrop.glsl", "occlusion.glsl",   "blur.glsl",    "shade.glsl", "points.glsl",
        "puffs.glsl",    "sketch.glsl",      "trails.glsl"};
    for (int i = 0; i < PROGRAM_COUNT; i++) {
        MW_TRY(mw_gl_program(files[i], i == PUFFS, &renderer->programs[i], renderer->error));
        glUseProgram(renderer->programs[i]);
        glUniform1i(glGetUniformLocation(renderer->programs[i], "shadow_map"), SHADOW_UNIT);
        glUniform1i(glGetUniformLocation(renderer->programs[i], "source"), SOURCE_UNIT);
        glUniform1i(glGetUniformLocation(renderer->programs[i], "picture"), PICTURE_UNIT);
        glUniform1i(glGetUniformLocation(renderer->programs[i], "ground_map"), GROUND_UNIT);
        glUniform1i(glGetUniformLocation(renderer->programs[i], "image"), IMAGE_UNIT);
    }

    glGenVertexArrays(1, &renderer->vertex_array);
    glGenBuffers(1, &renderer->frame_buffer);
    glGenBuffers(1, &renderer->sketch_buffer);
    glGenTextures(1, &renderer->ground_texture);
    return mw_gl_check("set up", renderer->error);
}

mw_status mw_renderer_create(mw_sharing *sharing, mw_renderer **renderer) {
    mw_error *error = &mw_sharing_context(sharing)->error;
    mw_renderer *made = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(error);
    }
    made->sharing = sharing;
    made->error = error;

    const mw_status status = build_programs(made);
    if (status != MW_OK) {
        mw_renderer_destroy(made);
        return status;
    }
    *renderer = made;
    return MW_OK;
}

void mw_renderer_destroy(mw_renderer *renderer) {
    if (!renderer) {
        return;
    }

    for (int i = 0; i < PROGRAM_COUNT; i++) {
        glDeleteProgram(renderer->programs[i]);
    }
    glDeleteVertexArrays(1, &renderer->vertex_array);
    glDeleteBuffers(1, &renderer->frame_buffer);
    glDeleteBuffers(1, &renderer->sketch_buffer);
    mw_drop_unused_images(&renderer->images);
    glDeleteTextures(1, &renderer->ground_texture);
    mw_targets_release(&renderer->targets);
    free(renderer->images.items);
    free(renderer->sketch.lines.items);
    free(renderer->sketch.dots.items);
    free(renderer->drawables.items);
    free(renderer);
}

void mw_renderer_use(mw_renderer *renderer, mw_sharing *sharing) {
    renderer->sharing = sharing;
}

mw_cursor *mw_renderer_cursor(mw_renderer *renderer) {
    return &renderer->cursor;
}

static drawable *drawable_at(const mw_renderer *renderer, size_t index) {
    return (drawable *)renderer->drawables.items + index;
}

static mw_status add_drawable(mw_renderer *renderer, drawable *item, const mw_view *view) {
    item->distance = item->geometry.points
                         ? glm_vec3_distance(item->look.points.source, (float *)view->eye)
                         : INFINITY;
    return item->geometry.vertex_count > 0
               ? mw_list_append(&renderer->drawables, item, sizeof *item, renderer->error)
               : MW_OK;
}

static mw_status collect_object(mw_renderer *renderer, mw_object *object, const mw_view *view) {
    const mw_object_type *type = object->type;
    drawable item = {.object = object};
    object->chunks_drawn = 0;
    if (!type->piece) {
        MW_TRY(mw_object_drawn(object, &item.geometry));
        MW_TRY(type->dress ? type->dress(object, view, &item.geometry) : MW_OK);
        type->look(object, &item.look);
        return add_drawable(renderer, &item, view);
    }

    for (int i = 0; i == 0 || item.geometry.vertex_count > 0; i++) {
        item = (drawable){.object = object};
        MW_TRY(type->piece(object, i, &item.geometry, &item.look));
        MW_TRY(add_drawable(renderer, &item, view));
    }
    return MW_OK;
}

static mw_status collect(mw_renderer *renderer, mw_scene *scene, const mw_camera *camera) {
    const mw_view view = mw_camera_view(camera);
    renderer->drawables.count = renderer->sketch.lines.count = renderer->sketch.dots.count = 0;
    MW_TRY(mw_sharing_to_compute(renderer->sharing));
    for (mw_object *object = scene->objects; object->type; object++) {
        MW_TRY(collect_object(renderer, object, &view));
        MW_TRY(object->type->sketch ? object->type->sketch(object, &renderer->sketch) : MW_OK);
    }
    return mw_sharing_to_draw(renderer->sharing);
}

static void describe_frame(mw_renderer *renderer, const mw_camera *camera) {
    const mw_target *picture = &renderer->targets.picture;
    frame_block frame = {.sun = {-0.58f, 0.58f, 0.57f},
                         .centre = {camera->centre[0], camera->centre[1], camera->centre[2]},
                         .ground = camera->ground,
                         .radius = camera->radius,
                         .target_distance = camera->distance,
                         .focal_pixels = (float)picture->height / (2 * tanf(camera->fov / 2))};
    glm_vec3_normalize(frame.sun);
    mw_camera_eye(camera, frame.eye);
    glm_vec4(renderer->cursor.centre, renderer->cursor.radius, frame.cursor);
    frame.cursor_is_box = renderer->cursor.is_box;

    mat4 view;
    mat4 projection;
    mw_camera_matrices(camera, (float)picture->width / (float)picture->height, view, projection);
    glm_mat4_mul(projection, view, frame.world_to_clip);

    glm_persp_decomp_z(projection, &frame.near, &frame.far);
    for (int axis = 0; axis < 3; axis++) {
        frame.right[axis] = view[axis][0] / projection[0][0];
        frame.up[axis] = view[axis][1] / projection[1][1];
        frame.forward[axis] = -view[axis][2];
    }

    const float reach = 1.15f * camera->radius;
    glm_look(frame.centre, (vec3){-frame.sun[0], -frame.sun[1], -frame.sun[2]}, GLM_YUP, view);
    glm_ortho(-reach, reach, -reach, reach, -3 * reach, 5 * reach, projection);
    glm_mat4_mul(projection, view, frame.world_to_shadow);

    renderer->ground = camera->ground;
    memcpy(renderer->world_to_clip, frame.world_to_clip, sizeof(mat4));
    memcpy(renderer->world_to_shadow, frame.world_to_shadow, sizeof(mat4));
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, renderer->frame_buffer);
    glBufferData(GL_UNIFORM_BUFFER, sizeof frame, &frame, GL_STREAM_DRAW);
}

static void bind_texture(GLenum unit, GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
}

/* So that no draw refers to a buffer that is gone, or that the kernels have. */
static void unbind_attributes(void) {
    for (GLuint attribute = 0; attribute < MW_POINT_PLANES + MW_LOOK_PLANES; attribute++) {
        glDisableVertexAttribArray(attribute);
    }
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
}

static mw_status draw_mesh(mw_renderer *renderer, const drawable *item, bool shadow) {
    const program_id lit = item->geometry.parts ? TERRAIN : MESH;
    const GLuint program = renderer->programs[shadow ? MESH_SHADOW : lit];
    glUseProgram(program);
    mw_bind_mesh(program, &item->geometry, &item->look);

    mw_status status = MW_OK;
    if (item->geometry.parts) {
        mat4 seen_by;
        memcpy(seen_by, shadow ? renderer->world_to_shadow : renderer->world_to_clip,
               sizeof seen_by);
        glActiveTexture(GL_TEXTURE0 + GROUND_UNIT);
        glBindTexture(GL_TEXTURE_BUFFER, renderer->ground_texture);
        item->object->chunks_drawn =
            mw_draw_terrain(program, &item->geometry, &item->look.terrain, seen_by);
    } else {
        glActiveTexture(GL_TEXTURE0 + IMAGE_UNIT);
        status =
            mw_draw_mesh(program, &item->geometry, &item->look, &renderer->images, renderer->error);
    }
    glDisable(GL_CULL_FACE);
    unbind_attributes();
    return status;
}

static void draw_rod(GLuint program, const mw_rod *rod, float ground) {
    glUseProgram(program);
    glUniform3f(glGetUniformLocation(program, "from"), rod->from[0],
                rod->stands ? ground : rod->from[1], rod->from[2]);
    glUniform3fv(glGetUniformLocation(program, "to"), 1, rod->to);
    glUniform1f(glGetUniformLocation(program, "thickness"), rod->radius);
    glUniform3fv(glGetUniformLocation(program, "color"), 1, rod->color);
    glUniform1i(glGetUniformLocation(program, "painted"), rod->painted);
    glDrawArrays(GL_TRIANGLES, 0, ROD_VERTICES);
}

static mw_status draw_solids(mw_renderer *renderer, bool shadow) {
    mw_target_bind(shadow ? &renderer->targets.shadow : &renderer->targets.solids);
    glDepthMask(GL_TRUE);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glDisable(GL_BLEND);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);

    for (size_t i = 0; i < renderer->drawables.count; i++) {
        const drawable *item = drawable_at(renderer, i);
        MW_TRY(item->geometry.points || item->look.hidden ? MW_OK
                                                          : draw_mesh(renderer, item, shadow));
        for (int rod = 0; rod < item->look.rod_count; rod++) {
            draw_rod(renderer->programs[shadow ? ROD_SHADOW : ROD], &item->look.rods[rod],
                     renderer->ground);
        }
    }
    return MW_OK;
}

static void draw_screen(const mw_renderer *renderer, program_id program, GLuint source) {
    bind_texture(SOURCE_UNIT, source);
    glUseProgram(renderer->programs[program]);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    bind_texture(SOURCE_UNIT, 0);
}

static void copy_target(const mw_target *from, GLuint to, int x, int y, GLbitfield what) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from->framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, from->width, from->height, x, y, x + from->width, y + from->height,
                      what, GL_NEAREST);
}

static void darken_creases(const mw_renderer *renderer) {
    const mw_targets *targets = &renderer->targets;
    glDisable(GL_DEPTH_TEST);
    mw_target_bind(&targets->occlusion);
    bind_texture(PICTURE_UNIT, targets->picture.color);
    draw_screen(renderer, OCCLUSION, targets->picture.depth);
    bind_texture(PICTURE_UNIT, 0);
    mw_target_bind(&targets->blurred);
    draw_screen(renderer, BLUR, targets->occlusion.color);

    mw_target_bind(&targets->picture);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_DST_COLOR, GL_ZERO, GL_ONE, GL_ZERO);
    draw_screen(renderer, SHADE, targets->blurred.color);
}

static int compare_distances(const void *first, const void *second) {
    const drawable *a = first;
    const drawable *b = second;
    return a->distance != b->distance ? (a->distance > b->distance ? -1 : 1)
                                      : (a->object > b->object) - (a->object < b->object);
}

/* The furthest emitter first. Particles that may be many pixels wide are drawn as puffs. */
static void draw_particles(mw_renderer *renderer, const mw_camera *camera) {
    if (renderer->drawables.count > 1) {
        qsort(renderer->drawables.items, renderer->drawables.count, sizeof(drawable),
              compare_distances);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, renderer->targets.overlay);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    bind_texture(SOURCE_UNIT, renderer->targets.picture.depth);

    for (size_t i = 0; i < renderer->drawables.count; i++) {
        const drawable *item = drawable_at(renderer, i);
        if (item->look.trails.ring) {
            glActiveTexture(GL_TEXTURE0 + GROUND_UNIT);
            glBindTexture(GL_TEXTURE_BUFFER, renderer->ground_texture);
            mw_draw_trails(renderer->programs[TRAILS], &item->look.trails);
        }
        if (item->geometry.points && !item->look.hidden) {
            const bool large =
                item->look.points.largest > 0.06f * camera->distance * tanf(camera->fov / 2);
            mw_draw_points(renderer->programs[large ? PUFFS : POINTS], &item->geometry,
                           &item->look.points);
            unbind_attributes();
        }
    }
    bind_texture(SOURCE_UNIT, 0);
}

mw_status mw_renderer_draw(mw_renderer *renderer, mw_scene *scene, const mw_camera *camera,
                           int width, int height) {
    const mw_targets *targets = &renderer->targets;
    MW_TRY(mw_targets_resize(&renderer->targets, width, height, renderer->error));
    MW_TRY(collect(renderer, scene, camera));
    glBindVertexArray(renderer->vertex_array);
    describe_frame(renderer, camera);

    bind_texture(SHADOW_UNIT, 0);
    MW_TRY(draw_solids(renderer, true));

    bind_texture(SHADOW_UNIT, targets->shadow.depth);
    MW_TRY(draw_solids(renderer, false));
    mw_drop_unused_images(&renderer->images);
    draw_screen(renderer, BACKDROP, 0);
    mw_draw_sketch(renderer->programs[SKETCH], renderer->sketch_buffer, &renderer->sketch);
    copy_target(&targets->solids, targets->picture.framebuffer, 0, 0,
                GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);

    darken_creases(renderer);
    draw_particles(renderer, camera);
    return mw_gl_check("draw", renderer->error);
}

void mw_renderer_show(const mw_renderer *renderer, int x, int y) {
    if (renderer->targets.picture.framebuffer) {
        copy_target(&renderer->targets.picture, 0, x, y, GL_COLOR_BUFFER_BIT);
    }
}

mw_status mw_renderer_read(const mw_renderer *renderer, unsigned char *pixels) {
    const mw_target *picture = &renderer->targets.picture;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, picture->framebuffer);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, picture->width, picture->height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    return mw_gl_check("read the picture", renderer->error);
}

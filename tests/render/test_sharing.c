/* The three paths from OpenCL to OpenGL. The shared one runs through drivers/sharing_layer.c. */
#include "device/buffer.h"
#include "drivers/sharing_layer.h"
#include "support/support.h"

#include "render/gl.h"
#include "render/headless.h"
#include "render/renderer.h"
#include "scene/changes.h"
#include "scene/files/create.h"
#include "scene/step.h"

#include <dlfcn.h>

enum {
    WIDTH = 160,
    HEIGHT = 90,
    FRAMES = 4,
    LATE_ACQUIRE = 22, /* After the first frame has made its buffers. */
    PICTURE = 3 * WIDTH * HEIGHT
};

/* The pool grows while it is drawn, and later the mesh and the terrain do. */
static const char scene_text[] =
    "{\"step\": 0.1, \"camera\": {\"position\": [0, 1, 4], \"target\": [0, 0.5, 0]}, \"objects\": ["
    "{\"type\": \"isosurface\", \"position\": [-0.8, 0.5, 0], \"iso\": 1.3},"
    "{\"type\": \"terrain\", \"size\": [24, 16, 8], \"voxel\": 0.05, \"chunk\": 8, \"height\": "
    "0.1, \"edits\": ["
    "{\"time\": 0.15, \"brush\": \"build\", \"center\": [0.6, 0.3, 0.2], \"radius\": 0.4},"
    "{\"time\": 0.35, \"center\": [0.6, 0.6, 0.3], \"radius\": 0.1}]},"
    "{\"type\": \"sculpt\", \"grid\": [9, 9], \"pulls\": [{\"time\": 0.25, \"vertex\": 38}]},"
    "{\"type\": \"cloth\", \"grid\": [8, 8], \"origin\": [0, 1.2, 0], \"pins\": [0, 7]},"
    "{\"type\": \"emitter\", \"rate\": 9000, \"speed\": 4}]}";

static layer_controls *layer;
static mw_error last_error;
static unsigned char expected[FRAMES][PICTURE];
static unsigned char pictures[FRAMES][PICTURE];

static PFNGLFINISHPROC real_finish;
static PFNGLDRAWARRAYSPROC real_draw_arrays;
static PFNGLDRAWELEMENTSPROC real_draw_elements;

static void finish(void) {
    real_finish();
    layer->note_finish();
}

static void draw_arrays(GLenum mode, GLint first, GLsizei count) {
    layer->note_draw();
    real_draw_arrays(mode, first, count);
}

static void draw_elements(GLenum mode, GLsizei count, GLenum type, const void *indices) {
    layer->note_draw();
    real_draw_elements(mode, count, type, indices);
}

static void lower_iso(mw_scene *scene) {
    mw_object *surface = &scene->objects[0];
    const mw_param *iso = surface->type->tables[1];
    while (strcmp(iso->name, "iso") != 0) {
        iso++;
    }

    char *settings = malloc(surface->type->settings_size);
    CHECK(settings);
    memcpy(settings, surface->settings, surface->type->settings_size);
    memcpy(settings + iso->offset, &(double){-0.5}, sizeof(double));
    OK(mw_scene_change(scene, surface, settings, false));
    free(settings);
}

static mw_status draw_frames(mw_sharing *sharing, mw_scene **scene, mw_renderer **renderer) {
    mw_camera camera;
    json_t *root = json_loads(scene_text, 0, NULL);
    const mw_status read = mw_scene_create(context, "test", root, NULL, scene);
    json_decref(root);
    MW_TRY(read);
    MW_TRY(mw_scene_start(*scene, NULL, NULL));
    MW_TRY(mw_renderer_create(sharing, renderer));
    MW_TRY(mw_camera_frame(&camera, *scene, (float)WIDTH / HEIGHT));

    for (int frame = 0; frame < FRAMES; frame++) {
        MW_TRY(mw_sharing_to_compute(sharing));
        MW_TRY(mw_scene_step(*scene, false));
        if (frame == 2) {
            lower_iso(*scene);
        }
        MW_TRY(mw_renderer_draw(*renderer, *scene, &camera, WIDTH, HEIGHT, MW_QUALITY_BEST));
        MW_TRY(mw_renderer_read(*renderer, pictures[frame]));
    }
    return MW_OK;
}

/* Returns the path that it ends on, or MW_INTEROP_AUTO if it fails. */
static mw_interop draw_with(mw_interop wanted, layer_call failing, int from) {
    memset(layer->calls, 0, sizeof layer->calls);
    memset(layer->failing_from, 0, sizeof layer->failing_from);
    memset(pictures, 0, sizeof pictures);
    layer->failing_from[failing] = from;

    const mw_context_def def = mw_context_defaults();
    mw_sharing *sharing = NULL;
    if (mw_sharing_create(&def, wanted, &sharing, NULL) != MW_OK) {
        return MW_INTEROP_AUTO;
    }
    context = mw_sharing_context(sharing);

    mw_scene *scene = NULL;
    mw_renderer *renderer = NULL;
    mw_interop path = MW_INTEROP_AUTO;
    if (draw_frames(sharing, &scene, &renderer) == MW_OK) {
        path = mw_sharing_path(sharing);
    }

    last_error = context->error;
    mw_scene_destroy(scene);
    mw_renderer_destroy(renderer);
    mw_sharing_destroy(sharing);
    glFinish();
    return path;
}

TEST(every_path_gives_the_same_pictures) {
    assert_int_equal(draw_with(MW_INTEROP_COPY, LAYER_CONTEXT, 0), MW_INTEROP_COPY);
    memcpy(expected, pictures, sizeof expected);
    CHECK(memcmp(expected[0], expected[1], PICTURE) != 0);
    assert_int_equal(layer->calls[LAYER_BUFFER], 0);

    assert_int_equal(draw_with(MW_INTEROP_MAPPED, LAYER_CONTEXT, 0), MW_INTEROP_MAPPED);
    CHECK(memcmp(pictures, expected, sizeof expected) == 0);

    assert_int_equal(draw_with(MW_INTEROP_AUTO, LAYER_CONTEXT, 0), MW_INTEROP_SHARED);
    CHECK(memcmp(pictures, expected, sizeof expected) == 0);
    CHECK(layer->calls[LAYER_RELEASE] >= FRAMES);
}

TEST(a_driver_failure_at_any_point_falls_back_and_loses_nothing) {
    static const int failures[][2] = {{LAYER_CONTEXT, 1},  {LAYER_BUFFER, 1},
                                      {LAYER_BUFFER, 8},   {LAYER_ACQUIRE, 1},
                                      {LAYER_ACQUIRE, 12}, {LAYER_ACQUIRE, LATE_ACQUIRE},
                                      {LAYER_RELEASE, 1},  {LAYER_RELEASE, 4}};
    for (size_t i = 0; i < MW_COUNT(failures); i++) {
        assert_int_equal(draw_with(MW_INTEROP_AUTO, (layer_call)failures[i][0], failures[i][1]),
                         MW_INTEROP_MAPPED);
        CHECK(memcmp(pictures, expected, sizeof expected) == 0);
    }
}

TEST(without_mapped_buffers_it_falls_back_to_copying) {
    GLAD_GL_ARB_buffer_storage = 0;
    assert_int_equal(draw_with(MW_INTEROP_AUTO, LAYER_ACQUIRE, 12), MW_INTEROP_COPY);
    CHECK(memcmp(pictures, expected, sizeof expected) == 0);
    GLAD_GL_ARB_buffer_storage = 1;
}

TEST(a_forced_path_fails_and_does_not_fall_back) {
    assert_int_equal(draw_with(MW_INTEROP_SHARED, LAYER_CONTEXT, 1), MW_INTEROP_AUTO);
    assert_int_equal(draw_with(MW_INTEROP_SHARED, LAYER_BUFFER, 2), MW_INTEROP_AUTO);
    assert_int_equal(draw_with(MW_INTEROP_SHARED, LAYER_ACQUIRE, 12), MW_INTEROP_AUTO);
    CHECK(strstr(last_error.message,
                 "CL_OUT_OF_RESOURCES (-5); the driver says: the layer was told to fail"));
}

TEST(a_gpu_that_cannot_share_copies_unless_it_is_told_to_map) {
    const mw_context_def def = mw_context_defaults();
    const mw_interop wanted[] = {MW_INTEROP_AUTO, MW_INTEROP_MAPPED};
    const mw_interop taken[] = {MW_INTEROP_COPY, MW_INTEROP_MAPPED};
    memset(layer->failing_from, 0, sizeof layer->failing_from);
    layer->failing_from[LAYER_CONTEXT] = 1;
    layer->is_gpu = true;

    for (size_t i = 0; i < MW_COUNT(wanted); i++) {
        mw_sharing *sharing = NULL;
        CHECK(mw_sharing_create(&def, wanted[i], &sharing, NULL) == MW_OK);
        assert_int_equal(mw_sharing_path(sharing), taken[i]);
        mw_sharing_destroy(sharing);
    }
    layer->is_gpu = false;
}

/* Of four buffers, two are written in every frame, one only in the last, and one never. */
TEST(only_the_buffers_in_use_change_hands_and_in_one_call) {
    const mw_context_def def = mw_context_defaults();
    mw_sharing *sharing = NULL;
    mw_buffer buffers[4] = {{.drawn = true}, {.drawn = true}, {.drawn = true}, {.drawn = true}};
    memset(layer->failing_from, 0, sizeof layer->failing_from);
    CHECK(mw_sharing_create(&def, MW_INTEROP_SHARED, &sharing, NULL) == MW_OK);
    context = mw_sharing_context(sharing);
    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        OK(mw_buffer_reserve_zeroed(context, &buffers[i], 256));
    }
    OK(mw_sharing_to_draw(sharing));

    for (int frame = 0; frame < 3; frame++) {
        const bool is_last = frame == 2;
        memset(layer->calls, 0, sizeof layer->calls);
        layer->acquired_buffers = 0;
        OK(mw_sharing_to_compute(sharing));
        for (int i = 0; i < 2 + is_last; i++) {
            OK(mw_buffer_zero(context, &buffers[i], 0, 256));
        }
        OK(mw_sharing_to_draw(sharing));

        assert_int_equal(layer->acquired_buffers, frame == 0 ? 4 : 2 + is_last);
        assert_int_equal(layer->calls[LAYER_ACQUIRE], 1 + is_last);
        assert_int_equal(layer->calls[LAYER_RELEASE], 1);
    }

    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        mw_buffer_release(context, &buffers[i]);
    }
    mw_sharing_destroy(sharing);
}

int main(void) {
    mw_device_list devices;
    mw_headless headless;
    mw_error error;
    if (mw_devices_list(&devices, &error) != MW_OK ||
        mw_headless_open(&headless, &error) != MW_OK) {
        print_error("%s\n", error.message);
        return 1;
    }

    /* The loader skips a layer that it cannot load without a word. */
    const char *path = getenv("OPENCL_LAYERS");
    void *library = path ? dlopen(path, RTLD_NOW | RTLD_NOLOAD) : NULL;
    layer = library ? dlsym(library, "sharing_layer_controls") : NULL;
    if (!layer || !devices.devices[0].shares_with_gl) {
        print_error("the sharing layer is not active\n");
        return 1;
    }

    real_finish = glFinish;
    real_draw_arrays = glDrawArrays;
    real_draw_elements = glDrawElements;
    glFinish = finish;
    glDrawArrays = draw_arrays;
    glDrawElements = draw_elements;

    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_path_gives_the_same_pictures),
        cmocka_unit_test(a_driver_failure_at_any_point_falls_back_and_loses_nothing),
        cmocka_unit_test(without_mapped_buffers_it_falls_back_to_copying),
        cmocka_unit_test(a_forced_path_fails_and_does_not_fall_back),
        cmocka_unit_test(a_gpu_that_cannot_share_copies_unless_it_is_told_to_map),
        cmocka_unit_test(only_the_buffers_in_use_change_hands_and_in_one_call),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mw_headless_close(&headless);
    return failures;
}

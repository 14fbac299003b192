#include "scene/scene.h"

#include "compute/rotation.h"
#include "formats/volume.h"
#include "isosurface/isosurface.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    SCULPTURE_SIDE = 80
};

typedef struct settings {
    char *volume;
    double iso;
    bool closed;
    float position[3];
    float rotation[3];
    float scale;
    float color[3];
} settings;

typedef struct state {
    mw_volume *volume;
    mw_isosurface *surface;
    double extracted; /* The iso value of the present mesh. */
    mw_levels levels;
} state;

static const mw_param own_params[] = {
    {MW_PARAM(settings, volume, MW_PARAM_PATH),
     .help = "A volume file; without one, a built-in sculpture"},
    {MW_PARAM(settings, iso, MW_PARAM_DOUBLE), .min = -FLT_MAX, .max = FLT_MAX, .initial = {NAN},
     .live = true, .help = "The level of the surface"},
    {MW_PARAM(settings, closed, MW_PARAM_BOOL), .help = "Caps the surface at the volume's border"},
    {MW_PARAM(settings, position, MW_PARAM_FLOAT), .length = 3, .unit = "m", .min = -MW_FAR,
     .max = MW_FAR, .help = "Where the volume's own origin goes"},
    {MW_PARAM(settings, rotation, MW_PARAM_FLOAT), .length = 3, .unit = "degrees", .min = -360,
     .max = 360, .help = "About X, then Y, then Z"},
    {MW_PARAM(settings, scale, MW_PARAM_FLOAT), .min = 1e-9, .max = 1e9, .initial = {1},
     .help = "Metres for each of the volume's units"},
    {MW_COLOR_PARAM(settings, color, 0.93, 0.84, 0.74), .help = "Of the surface"},
    {0}};

static double smooth_minimum(double a, double b, double reach) {
    const double overlap = fmax(reach - fabs(a - b), 0) / reach;
    return fmin(a, b) - overlap * overlap * reach / 4;
}

/* A ball one metre wide, cut from a thickened gyroid. A value is about the depth in centimetres. */
static void carve_sculpture(float *samples) {
    const double waves = 2 * MW_PI * 2.1;
    double places[SCULPTURE_SIDE];
    double sines[SCULPTURE_SIDE];
    double cosines[SCULPTURE_SIDE];
    for (int i = 0; i < SCULPTURE_SIDE; i++) {
        places[i] = 1.1 * ((double)i / (SCULPTURE_SIDE - 1) - 0.5);
        sines[i] = sin(waves * places[i]);
        cosines[i] = cos(waves * places[i]);
    }

    for (int z = 0; z < SCULPTURE_SIDE; z++) {
        for (int y = 0; y < SCULPTURE_SIDE; y++) {
            for (int x = 0; x < SCULPTURE_SIDE; x++) {
                const double gyroid =
                    (sines[x] * cosines[y] + sines[y] * cosines[z] + sines[z] * cosines[x]) /
                    (1.5 * waves);
                const double radius =
                    sqrt(places[x] * places[x] + places[y] * places[y] + places[z] * places[z]);
                const double wall = 0.024 - sqrt(gyroid * gyroid + 1e-4);
                *samples++ = (float)fmax(100 * smooth_minimum(wall, 0.5 - radius, 0.035), -4);
            }
        }
    }
}

static mw_status open_volume(const mw_scene *scene, const settings *own, state *made) {
    mw_error *error = &scene->context->error;
    if (own->volume) {
        char path[MW_PATH_SIZE];
        MW_TRY(mw_path_beside(scene->path, own->volume, path, error));
        return mw_volume_open(path, &made->volume, error);
    }

    const double spacing = 1.1 / (SCULPTURE_SIDE - 1);
    made->volume = malloc(sizeof *made->volume);
    if (!made->volume) {
        return MW_OUT_OF_MEMORY(error);
    }
    *made->volume = (mw_volume){
        .dims = {SCULPTURE_SIDE, SCULPTURE_SIDE, SCULPTURE_SIDE},
        .scalar = MW_FLOAT32,
        .slope = 1,
        .to_world = {{spacing, 0, 0, -0.55}, {0, spacing, 0, -0.55}, {0, 0, spacing, -0.55}}};
    return MW_OK;
}

static void place(const settings *own, double to_world[3][4]) {
    for (int column = 0; column < 4; column++) {
        double v[3] = {to_world[0][column], to_world[1][column], to_world[2][column]};
        mw_rotate(own->rotation, v);
        for (int axis = 0; axis < 3; axis++) {
            to_world[axis][column] = own->scale * v[axis] + (column == 3 ? own->position[axis] : 0);
        }
    }
}

/* On a log scale, since a scan's background would dwarf all else. */
static void describe_levels(const mw_volume *volume, const mw_histogram *histogram,
                            mw_levels *levels) {
    const bool any = histogram->lowest <= histogram->highest;
    const double ends[2] = {any ? histogram->lowest * volume->slope + volume->intercept : 0,
                            any ? histogram->highest * volume->slope + volume->intercept : 0};
    levels->lowest = fmin(ends[0], ends[1]);
    levels->highest = fmax(ends[0], ends[1]);

    double tallest = 1;
    levels->bar_count = 1;
    for (int bin = 0; bin < MW_HISTOGRAM_BINS; bin++) {
        tallest = fmax(tallest, (double)histogram->bins[bin]);
        levels->bar_count = histogram->bins[bin] ? bin + 1 : levels->bar_count;
    }
    for (int bar = 0; bar < levels->bar_count; bar++) {
        const int bin = volume->slope > 0 ? bar : levels->bar_count - 1 - bar;
        levels->bars[bar] = (float)(log1p((double)histogram->bins[bin]) / log1p(tallest));
    }
}

static mw_status load_samples(mw_context *context, const settings *own, state *made,
                              mw_histogram *histogram) {
    const mw_volume *volume = made->volume;
    const size_t count =
        (size_t)volume->dims[0] * (size_t)volume->dims[1] * (size_t)volume->dims[2];
    void *samples = NULL;
    MW_TRY(mw_isosurface_map_samples(made->surface, MW_ACCESS_WRITE, &samples));

    mw_status status = MW_OK;
    if (own->volume) {
        status = mw_volume_read(made->volume, 0, volume->dims[2], samples, &context->error);
    } else {
        carve_sculpture(samples);
    }
    if (status == MW_OK) {
        mw_histogram_measure(histogram, samples, count);
        mw_histogram_count(histogram, samples, count);
    }

    const mw_status unmapped = mw_buffer_unmap(context, &made->surface->samples, samples);
    return status == MW_OK ? unmapped : status;
}

static mw_status tune(mw_scene *scene, mw_object *object) {
    const settings *own = object->settings;
    state *running = object->state;
    if (own->iso == running->extracted) {
        return MW_OK;
    }

    const double start = mw_context_clock(scene->context);
    running->extracted = NAN;
    MW_TRY(mw_isosurface_extract(running->surface, mw_volume_unscale(running->volume, own->iso)));
    MW_TRY(mw_context_finish(scene->context));
    running->extracted = own->iso;
    object->milliseconds = mw_context_clock(scene->context) - start;
    return MW_OK;
}

static mw_status start(mw_scene *scene, mw_object *object) {
    settings *own = object->settings;
    state *made = object->state = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&scene->context->error);
    }
    MW_TRY(open_volume(scene, own, made));

    mw_isosurface_def def = mw_volume_surface_def(made->volume, MW_INSIDE_ABOVE);
    def.closed = own->closed;
    place(own, def.to_world);
    mw_histogram histogram = mw_histogram_start(def.sample_type);
    MW_TRY(mw_isosurface_create_unfilled(scene->context, &def, def.dims[2], &made->surface));
    MW_TRY(load_samples(scene->context, own, made, &histogram));

    describe_levels(made->volume, &histogram, &made->levels);
    object->levels = &made->levels;
    if (histogram.nans > 0) {
        snprintf(object->warning, sizeof object->warning,
                 "%s samples are NaN, and count as outside", mw_grouped(histogram.nans).text);
    }
    if (isnan(own->iso)) {
        own->iso = own->volume ? mw_histogram_otsu(&histogram) * made->volume->slope +
                                     made->volume->intercept
                               : 0;
    }
    made->extracted = NAN;
    return tune(scene, object);
}

static void stop(mw_object *object) {
    state *running = object->state;
    if (running) {
        mw_isosurface_destroy(running->surface);
        mw_volume_close(running->volume);
        free(running);
    }
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    *out = mw_isosurface_geometry(((state *)object->state)->surface);
    return MW_OK;
}

static void look(const mw_object *object, mw_look *out) {
    const settings *own = object->settings;
    memcpy(out->color, own->color, sizeof out->color);
    out->closed = own->closed;
}

const mw_object_type mw_isosurface_type = {.name = "isosurface",
                                           .tables = {own_params},
                                           .settings_size = sizeof(settings),
                                           .start = start,
                                           .stop = stop,
                                           .tune = tune,
                                           .geometry = geometry,
                                           .look = look};

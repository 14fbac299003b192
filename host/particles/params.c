#include "particles/particles.h"

#define FIELD(member, kind) MW_PARAM(mw_emitter_def, member, kind)

static const char *const shapes[] = {"point", "box", NULL};
static const char *const noises[] = {"none", "perlin", "curl", NULL};

const mw_param mw_emitter_params[] = {
    {FIELD(position, MW_PARAM_FLOAT), .length = 3, .unit = "m", .min = -MW_FAR, .max = MW_FAR,
     .live = true, .help = "The centre of the source"},
    {FIELD(shape, MW_PARAM_CHOICE), .choices = shapes, .live = true,
     .help = "Where particles are born"},
    {FIELD(box, MW_PARAM_FLOAT), .length = 3, .unit = "m", .max = MW_FAR, .initial = {1, 1, 1},
     .live = true, .help = "The sides of the box shape"},
    {FIELD(rate, MW_PARAM_FLOAT), .unit = "1/s", .max = 1e10, .initial = {100},
     .slider = {1, 300000}, .live = true, .help = "Births a second"},
    {FIELD(lifetime, MW_PARAM_FLOAT), .unit = "s", .min = 1e-6, .max = 1e9, .initial = {5},
     .slider = {0.1, 30}, .live = true, .help = "How long a particle lives"},
    {FIELD(max_count, MW_PARAM_INT), .min = 1, .max = 1 << 28, .initial = {1 << 22},
     .help = "Births beyond this many live particles are dropped"},
    {FIELD(speed, MW_PARAM_FLOAT), .unit = "m/s", .max = 1e6, .initial = {1}, .slider = {0, 20},
     .live = true, .help = "At birth"},
    {FIELD(direction, MW_PARAM_FLOAT), .length = 3, .min = -1e6, .max = 1e6, .initial = {0, 1, 0},
     .live = true, .help = "At birth; any length but 0"},
    {FIELD(spread, MW_PARAM_FLOAT), .unit = "degrees", .max = 180, .initial = {25},
     .slider = {0, 180}, .live = true, .help = "The largest angle from the direction"},
    {FIELD(gravity, MW_PARAM_FLOAT), .length = 3, .unit = "m/s²", .min = -1e6, .max = 1e6,
     .initial = {0, -9.81, 0}, .live = true, .from_scene = true},
    {FIELD(drag, MW_PARAM_FLOAT), .unit = "1/s", .max = 1e4, .slider = {0, 20}, .live = true,
     .help = "How fast a particle takes on the wind's velocity"},
    {FIELD(wind, MW_PARAM_FLOAT), .length = 3, .unit = "m/s", .min = -1e4, .max = 1e4, .live = true,
     .help = "The air's velocity; it acts through drag"},
    {FIELD(noise, MW_PARAM_CHOICE), .choices = noises, .live = true,
     .help = "A field that carries particles along"},
    {FIELD(noise_strength, MW_PARAM_FLOAT), .unit = "m/s", .max = 1e4, .initial = {1},
     .slider = {0, 10}, .live = true, .help = "About the field's top speed"},
    {FIELD(noise_size, MW_PARAM_FLOAT), .unit = "m", .min = 1e-3, .max = 1e6, .initial = {1},
     .slider = {0.1, 20}, .live = true, .help = "Of the field's largest features"},
    {FIELD(noise_octaves, MW_PARAM_INT), .min = 1, .max = NOISE_MAX_OCTAVES, .initial = {1},
     .slider = {1, NOISE_MAX_OCTAVES}, .live = true,
     .help = "Layers, each half the size and strength of the last"},
    {FIELD(noise_speed, MW_PARAM_FLOAT), .unit = "m/s", .max = 1e4, .initial = {0.2},
     .slider = {0, 5}, .live = true, .help = "How fast the field's features drift"},
    {0}};

mw_emitter_def mw_emitter_defaults(void) {
    mw_emitter_def def = {0};
    mw_params_fill_defaults(mw_emitter_params, &def);
    return def;
}

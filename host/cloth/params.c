#include "cloth/cloth.h"

#define FIELD(member, kind) MW_PARAM(mw_cloth_def, member, kind)

enum {
    MAX_SIDE = 4096,
    LAST_PARTICLE = MAX_SIDE * MAX_SIDE - 1
};

static const char *const integrators[] = {"euler", "rk2", "rk4", NULL};

static const mw_param pin_item[] = {
    {.name = "particle", .type = MW_PARAM_INT, .max = LAST_PARTICLE}, {0}};

static const mw_param mass_item[] = {
    {MW_PARAM(mw_particle_mass, particle, MW_PARAM_INT), .max = LAST_PARTICLE},
    {MW_PARAM(mw_particle_mass, mass, MW_PARAM_FLOAT), .unit = "kg", .min = 1e-12, .max = 1e6},
    {0}};

const mw_param mw_cloth_params[] = {
    {FIELD(grid, MW_PARAM_INT), .length = 2, .min = 2, .max = MAX_SIDE, .initial = {32, 32},
     .help = "Particles along X and Z"},
    {FIELD(size, MW_PARAM_FLOAT), .length = 2, .unit = "m", .min = 1e-3, .max = 1e4,
     .initial = {1, 1}, .help = "Length along X and Z"},
    {FIELD(origin, MW_PARAM_FLOAT), .length = 3, .unit = "m", .min = -MW_FAR, .max = MW_FAR,
     .help = "Where the first particle starts"},
    {FIELD(rotation, MW_PARAM_FLOAT), .length = 3, .unit = "degrees", .min = -360, .max = 360,
     .help = "About X, then Y, then Z, around the origin"},
    {FIELD(mass, MW_PARAM_FLOAT), .unit = "kg", .min = 1e-6, .max = 1e6, .initial = {0.2},
     .slider = {0.01, 10}, .help = "Of the whole sheet"},
    {FIELD(stiffness, MW_PARAM_FLOAT), .unit = "N/m", .max = 1e9, .initial = {60},
     .slider = {1, 2000}, .live = true, .help = "Of each spring to the next particle"},
    {FIELD(shear_stiffness, MW_PARAM_FLOAT), .unit = "N/m", .max = 1e9, .initial = {15},
     .slider = {0, 200}, .live = true, .help = "Of each diagonal spring"},
    {FIELD(bend_stiffness, MW_PARAM_FLOAT), .unit = "N/m", .max = 1e9, .initial = {5},
     .slider = {0, 100}, .live = true, .help = "Of each spring to the next particle but one"},
    {FIELD(damping, MW_PARAM_FLOAT), .unit = "N s/m", .max = 1e6, .initial = {0.01},
     .slider = {0, 0.1}, .live = true, .help = "Along each spring"},
    {FIELD(integrator, MW_PARAM_CHOICE), .choices = integrators, .initial = {MW_INTEGRATOR_RK4},
     .live = true, .help = "How a substep is taken"},
    {FIELD(gravity, MW_PARAM_FLOAT), .length = 3, .unit = "m/s²", .min = -1e6, .max = 1e6,
     .initial = {0, -9.81, 0}, .live = true, .from_scene = true},
    {FIELD(drag, MW_PARAM_FLOAT), .unit = "1/s", .max = 1e4, .slider = {0, 20}, .live = true,
     .help = "How fast a particle takes on the air's velocity"},
    {FIELD(wind, MW_PARAM_FLOAT), .length = 3, .unit = "m/s", .min = -1e4, .max = 1e4, .live = true,
     .help = "The air's velocity; it acts through drag"},
    {FIELD(gust, MW_PARAM_FLOAT), .max = 10, .slider = {0, 2}, .live = true,
     .help = "Noise in the wind, as a share of its speed"},
    {FIELD(gust_size, MW_PARAM_FLOAT), .unit = "m", .min = 1e-3, .max = 1e6, .initial = {1},
     .slider = {0.1, 10}, .live = true, .help = "How large a gust is"},
    {FIELD(pins, MW_PARAM_LIST), .item = pin_item, .item_size = sizeof(int),
     .count_offset = offsetof(mw_cloth_def, pin_count),
     .help = "Particles that stay where they are"},
    {FIELD(masses, MW_PARAM_LIST), .item = mass_item, .item_size = sizeof(mw_particle_mass),
     .count_offset = offsetof(mw_cloth_def, mass_count),
     .help = "Pairs of a particle and its own mass"},
    {0}};

mw_cloth_def mw_cloth_defaults(void) {
    mw_cloth_def def = {0};
    mw_params_fill_defaults(mw_cloth_params, &def);
    return def;
}

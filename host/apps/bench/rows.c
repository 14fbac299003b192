/* What `marchwind bench` times. */
#include "apps/bench/bench.h"
#include "io/files.h"

/* From Debian's mricron-data. */
#define HEAD_SCAN "/usr/share/mricron/templates/ch2better.nii.gz"
#define ATLAS "/usr/share/mricron/templates/aal.nii.gz"

/* Khronos's sample model, which is not in this repository. */
#define FOX "models/Fox.glb"

#define GYROID(side) MW_MESH(MW_FIELD_GYROID, {side, side, side}, MW_SAMPLE_FLOAT, .iso = 0)
#define WORLD(side, what) MW_TERRAIN({side, 128, side}, MW_GENERATOR_HEIGHTMAP, .task = (what))
#define XPBD(side, ...) MW_CLOTH({side, side}, MW_INTEGRATOR_XPBD, __VA_ARGS__)
#define STORM(count)                                                                               \
    MW_PARTICLES(.rate = (count) / 2.0f, .lifetime = 2, .noise = MW_NOISE_CURL, .octaves = 1,      \
                 .drag = 2, .filled = 2, .steps = 1, .collision = MW_IMPACT_BOUNCE, .ground = 128, \
                 .max_count = 2 * (count))
#define SWARM(count, field)                                                                        \
    MW_PARTICLES(.rate = (count) / 4.0f, .lifetime = 4, .noise = (field), .octaves = 1, .drag = 2, \
                 .filled = 4, .steps = 1)

const mw_workload mw_bench_rows[] = {
    {"mesh ch2better", MW_MESH(MW_FIELD_FILE, .iso = 80.5, .path = HEAD_SCAN), false},
    {"mesh gyroid 256", GYROID(256), false},
    {"mesh gyroid 512", GYROID(512), false},
    {"mesh uneven 256",
     MW_MESH(MW_FIELD_GYROID, {256, 256, 256}, MW_SAMPLE_FLOAT, .iso = 0, .uneven = true), false},
    {"labels aal", MW_LABELS(.path = ATLAS), false},
    {"labels 100", MW_LABELS({192, 192, 192}, .size = 4, .count = 100, .block = 6), false},
    {"labels 10000", MW_LABELS({192, 192, 192}, .size = 4, .count = 10000, .block = 6), false},
    {"smoothing", MW_SMOOTHING(.side = 1024, .rounds = 20), false},
    {"terrain dig 512", WORLD(512, MW_TERRAIN_DIG), false},
    {"terrain dig 1620", WORLD(1620, MW_TERRAIN_DIG), false},
    {"terrain remesh 512", WORLD(512, MW_TERRAIN_REMESH), false},
    {"terrain hills", MW_TERRAIN({128, 64, 128}, MW_GENERATOR_HILLS, .task = MW_TERRAIN_CREATE),
     false},
    {"terrain pile", MW_TERRAIN({128, 64, 128}, MW_GENERATOR_HEIGHTMAP, .task = MW_TERRAIN_PILE),
     false},
    {"queries", MW_QUERY(1 << 15, .terrain = true), false},
    {"sculpt", MW_SCULPT(1024, 1, true), false},
    {"cloth rk4 256", MW_CLOTH({256, 256}, MW_INTEGRATOR_RK4, 1e-3, 1, false, .pins = 2), false},
    {"cloth rk2 256", MW_CLOTH({256, 256}, MW_INTEGRATOR_RK2, 4e-4, 1, false, .pins = 2), false},
    {"cloth euler 256", MW_CLOTH({256, 256}, MW_INTEGRATOR_EULER, 1e-3, 1, false, .pins = 2),
     false},
    {"cloth frame 64", MW_CLOTH({64, 64}, MW_INTEGRATOR_RK4, 1.0 / 60, 1, true, .pins = 2), false},
    {"cloth grid rk4", MW_CLOTH({224, 224}, MW_INTEGRATOR_RK4, 1e-4, 1, .pins = 2, .substeps = 3),
     false},
    {"cloth mesh rk4", MW_CLOTH({224, 224}, MW_INTEGRATOR_RK4, 1e-4, 1, .pins = 2, .mesh = true),
     false},
    {"xpbd grid 64", XPBD(64, 1.0 / 240, 1, .pins = 2), false},
    {"xpbd 100 of 16",
     XPBD(16, 1.0 / 240, 1, .pins = 2, .spacing = 1.0f / 64, .substeps = 10, .copies = 100), false},
    {"xpbd 1000 of 16",
     XPBD(16, 1.0 / 240, 1, .pins = 2, .spacing = 1.0f / 64, .substeps = 10, .copies = 1000),
     false},
    {"xpbd grid 160", XPBD(160, 1.0 / 240, 1, .pins = 2, .spacing = 1.0f / 64), false},
    {"xpbd grid 224", XPBD(224, 1.0 / 240, 1, .pins = 2, .spacing = 1.0f / 64), false},
    {"xpbd grid 256", XPBD(256, 1.0 / 240, 1, .pins = 2, .spacing = 1.0f / 64), false},
    {"xpbd grid 1024", XPBD(1024, 1.0 / 240, 1, .pins = 2, .spacing = 1.0f / 64), false},
    {"xpbd mesh 224", XPBD(224, 1.0 / 240, 1, .pins = 2, .mesh = true, .spacing = 1.0f / 64),
     false},
    {"xpbd flag",
     MW_CLOTH({60, 40}, MW_INTEGRATOR_XPBD, 1.0 / 240, 1, true, .pins = 6, .airfoils = true,
              .spacing = 0.025f),
     false},
    {"xpbd drape", XPBD(56, 1.0 / 240, 1, .solids = MW_SOLID_SHAPES, .layers = 1), false},
    {"xpbd wind 256",
     XPBD(256, 1.0 / 240, 1, true, .pins = 6, .airfoils = true, .spacing = 1.0f / 64), false},
    {"xpbd solids 128", XPBD(128, 1.0 / 240, 1, .solids = MW_SOLID_SHAPES | MW_SOLID_TERRAIN),
     false},
    {"xpbd self 64", XPBD(64, 1.0 / 240, 1, .pins = 2, .layers = 1), false},
    {"xpbd self 256", XPBD(256, 1.0 / 240, 1, .pins = 2, .layers = 1, .spacing = 1.0f / 64), false},
    {"xpbd self 1024", XPBD(1024, 1.0 / 240, 1, .pins = 2, .layers = 1, .spacing = 1.0f / 64),
     false},
    {"bake", MW_BAKE(64, .resolution = 96), false},
    {"xpbd thin shapes", XPBD(32, 1.0 / 60, 1, .solids = MW_SOLID_THIN | MW_SOLID_RING), false},
    {"xpbd skirt 5000",
     MW_CLOTH({125, 40}, MW_INTEGRATOR_XPBD, 1.0 / 240, 1, .max_stray = INFINITY), false},

    {"particles perlin", SWARM(1 << 20, MW_NOISE_PERLIN), false},
    {"particles curl", SWARM(1 << 20, MW_NOISE_CURL), false},
    {"particles storm", STORM(1 << 20), false},
    {"particles, ten storms", STORM(10 << 20), false},
    {"particles drawn",
     MW_PARTICLES(.rate = 1 << 18, .lifetime = 4, .octaves = 1, .drag = 2, .filled = 4, .steps = 1,
                  .drawn = true),
     false},
    {"particles landing",
     MW_PARTICLES(.rate = 1 << 18, .lifetime = 2, .octaves = 1, .filled = 1, .steps = 1,
                  .collision = MW_IMPACT_DIE),
     false},
    {"particles on a skin",
     MW_PARTICLES(.rate = 1 << 16, .lifetime = 0.25f, .octaves = 1, .filled = 0.25, .steps = 1,
                  .collision = MW_IMPACT_BOUNCE, .among = MW_AMONG_WALKER),
     false},
    {"followers", MW_CROWD(.count = 1000000, .steps = 1), false},
    {"pendulums", MW_PENDULUMS(.count = 1000000, .steps = 1), false},
    {"foxes 1000", MW_SKIN(1000, .file = FOX), false},
    {"foxes 4000", MW_SKIN(4000, .file = FOX), false},
    {"figures 1000", MW_SKIN(.count = 1000), false},
    {"ants 10000", MW_COLONY(10000, 128, 0.5f, 0.3, 6, .scattered = true), false},
    {"ants 40000", MW_COLONY(40000, 128, 0.5f, 0.3, 6, .scattered = true), false},
    {"scan", MW_SCAN(.count = 1 << 24, .largest = 100), false},
    {"limit: memory", MW_MEMORY_LIMIT, false},
    {"limit: arithmetic", MW_ARITHMETIC_LIMIT, false},

    {"mesh gyroid 64", GYROID(64), true},
    {"cloth frame 32", MW_CLOTH({32, 32}, MW_INTEGRATOR_RK4, 1.0 / 60, 1, true, .pins = 2), true},
    {"particles few", SWARM(1 << 14, MW_NOISE_PERLIN), true},
    {0}};

bool mw_bench_is_available(const mw_workload *row) {
    const mw_mesh_work *work = row->kind == &mw_mesh_workload ? row->params : NULL;
    const mw_skin_work *skin = row->kind == &mw_skin_workload ? row->params : NULL;
    const mw_labels_work *labels = row->kind == &mw_labels_workload ? row->params : NULL;
    char path[4096];
    return (!work || !work->path || mw_is_regular_file(work->path)) &&
           (!labels || !labels->path || mw_is_regular_file(labels->path)) &&
           (!skin || !skin->file || mw_find_test_file(skin->file, path, sizeof path));
}

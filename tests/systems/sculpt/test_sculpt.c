#include "device/buffer.h"
#include "support/support.h"
#include "systems/sculpt/sculpt.h"
#include "systems/sculpt/state.h"

#include <marchwind/collision.h>

enum {
    SIDE = 41,
    COUNT = SIDE * SIDE,
    MIDDLE = COUNT / 2
};

static float positions[COUNT][3];
static float normals[COUNT][3];

static mw_sculpt_def sheet(void) {
    mw_sculpt_def def = mw_sculpt_defaults();
    def.grid[0] = def.grid[1] = SIDE;
    def.radius = 0.62f;
    return def;
}

/* Each pull is a vertex and an amount. */
static void shape(const mw_sculpt_def *def, const int (*pulls)[2], int count) {
    mw_sculpt *sculpt = NULL;
    OK(mw_sculpt_create(context, def, &sculpt));
    for (int i = 0; i < count; i++) {
        OK(mw_sculpt_pull(sculpt, pulls[i][0], (float)pulls[i][1]));
    }
    OK(mw_sculpt_read(sculpt, positions[0], normals[0]));
    mw_sculpt_destroy(sculpt);
}

TEST(a_pull_follows_the_formula_and_the_normals_follow_it) {
    mw_sculpt_def def = sheet();
    def.falloff = -1.5f;
    shape(&def, (const int[][2]){{MIDDLE, 1}}, 1);

    for (int i = 0; i < COUNT; i++) {
        const int row = i / SIDE;
        const double x = 0.05 * (i % SIDE) - 1;
        const double z = 0.05 * row - 1;
        const double left = fmax(1 - (x * x + z * z) / (0.62 * 0.62), 0);
        NEAR(positions[i][0], x, 1e-6);
        NEAR(positions[i][1], 0.2 * pow(left, 2.5), 1e-6);
        NEAR(positions[i][2], z, 1e-6);
        NEAR(normals[i][0] / normals[i][1], 0.2 * 2.5 * pow(left, 1.5) * 2 * x / (0.62 * 0.62),
             0.03);
        NEAR(length_of(normals[i]), 1, 1e-5);
    }
}

TEST(pulls_add_up_only_when_asked_and_heights_are_clamped) {
    const int pulls[][2] = {{0, -9}, {MIDDLE, 1}, {MIDDLE, 1}};
    mw_sculpt_def def = sheet();
    def.min_height = -0.5f;
    shape(&def, pulls, 3);
    NEAR(positions[MIDDLE][1], 0.4, 1e-6);
    NEAR(positions[0][1], -0.5, 0);

    def.accumulate = false;
    def.max_height = 0.15f;
    shape(&def, pulls, 3);
    NEAR(positions[MIDDLE][1], 0.15f, 0);
    NEAR(positions[0][1], 0, 0);
}

TEST(a_ray_picks_the_nearest_vertex) {
    const mw_sculpt_def def = sheet();
    mw_sculpt *sculpt = NULL;
    int vertex = 0;
    OK(mw_sculpt_create(context, &def, &sculpt));
    OK(mw_sculpt_pick(sculpt, &(mw_ray){{1.11f, 1, -0.04f}, {-1, -1, 0}, INFINITY}, &vertex));
    assert_int_equal(vertex, MIDDLE + 2 - SIDE);
    OK(mw_sculpt_pick(sculpt, &(mw_ray){{0, 1, 0}, {0, -1, 0}, INFINITY}, &vertex));
    assert_int_equal(vertex, MIDDLE);
    OK(mw_sculpt_pick(sculpt, &(mw_ray){{0, 1, 0}, {0, 1, 0}, INFINITY}, &vertex));
    assert_int_equal(vertex, -1);

    REFUSED(mw_sculpt_pull(sculpt, COUNT, 1), "vertex");
    REFUSED(mw_sculpt_pull(sculpt, 0, NAN), "amount");
    mw_sculpt_destroy(sculpt);
}

/* Neighbours get numbers far apart. */
static uint32_t scattered(uint32_t vertex) {
    return vertex * 611 % COUNT;
}

static int pick(mw_sculpt *sculpt, mw_ray ray) {
    int vertex = 0;
    OK(mw_sculpt_pick(sculpt, &ray, &vertex));
    return vertex;
}

/* It passes over the flat sheet, and through the slope of a peak in the middle. */
static const mw_ray level_ray = {{-3, 0.15f, 0.01f}, {1, 0, 0}, INFINITY};

TEST(the_order_of_the_vertices_changes_nothing) {
    static float moved[COUNT][3];
    static float turned[COUNT][3];
    static uint32_t indices[6 * (SIDE - 1) * (SIDE - 1)];
    mw_sculpt_def def = sheet();
    shape(&def, NULL, 0);
    mw_grid_indices(def.grid, indices);
    for (uint32_t i = 0; i < COUNT; i++) {
        memcpy(moved[scattered(i)], positions[i], sizeof positions[i]);
    }
    for (size_t i = 0; i < MW_COUNT(indices); i++) {
        indices[i] = scattered(indices[i]);
    }
    shape(&def, (const int[][2]){{MIDDLE, 1}, {3, -1}}, 2);

    mw_sculpt *sculpt = NULL;
    def.positions = moved[0];
    def.indices = indices;
    def.vertex_count = COUNT;
    def.triangle_count = MW_COUNT(indices) / 3;
    OK(mw_sculpt_create(context, &def, &sculpt));
    OK(mw_sculpt_pull(sculpt, (int)scattered(MIDDLE), 1));
    OK(mw_sculpt_pull(sculpt, (int)scattered(3), -1));
    assert_int_equal(pick(sculpt, level_ray), scattered(MIDDLE - 5));

    OK(mw_sculpt_read(sculpt, moved[0], turned[0]));
    for (uint32_t i = 0; i < 3 * COUNT; i++) {
        NEAR(moved[scattered(i / 3)][i % 3], positions[i / 3][i % 3], 1e-6);
        NEAR(turned[scattered(i / 3)][i % 3], normals[i / 3][i % 3], 1e-5);
    }
    mw_sculpt_destroy(sculpt);
}

TEST(a_pick_sees_pulls_and_restored_positions) {
    const mw_sculpt_def def = sheet();
    mw_sculpt *sculpt = NULL;
    OK(mw_sculpt_create(context, &def, &sculpt));
    OK(mw_sculpt_pull(sculpt, MIDDLE, 1));
    assert_int_equal(pick(sculpt, level_ray), MIDDLE - 5);
    OK(mw_sculpt_read(sculpt, positions[0], NULL));
    mw_sculpt_destroy(sculpt);

    OK(mw_sculpt_create(context, &def, &sculpt));
    assert_int_equal(pick(sculpt, level_ray), -1);
    OK(mw_buffer_write(context, &sculpt->positions, 0, sizeof positions, positions));
    OK(mw_sculpt_adopt_positions(sculpt));
    assert_int_equal(pick(sculpt, level_ray), MIDDLE - 5);
    mw_sculpt_destroy(sculpt);
}

TEST(rejects_bad_definitions) {
    mw_sculpt *sculpt = NULL;
    mw_sculpt_def def = sheet();
    def.radius = 0;
    REFUSED(mw_sculpt_create(context, &def, &sculpt), "radius");

    def = sheet();
    def.positions = (const float[9]){0, 0, 0, 1, 0, 0, 0, 0, 1};
    def.indices = (const uint32_t[]){0, 1, 3};
    def.vertex_count = 3;
    def.triangle_count = 1;
    REFUSED(mw_sculpt_create(context, &def, &sculpt), "indices");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pull_follows_the_formula_and_the_normals_follow_it),
        cmocka_unit_test(pulls_add_up_only_when_asked_and_heights_are_clamped),
        cmocka_unit_test(a_ray_picks_the_nearest_vertex),
        cmocka_unit_test(the_order_of_the_vertices_changes_nothing),
        cmocka_unit_test(a_pick_sees_pulls_and_restored_positions),
        cmocka_unit_test(rejects_bad_definitions),
    };
    return RUN_ON_EVERY_BACKEND(tests);
}

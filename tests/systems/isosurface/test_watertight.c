/* A closed mesh is a valid surface, whatever the samples and whatever is done to it. */

#include "base/error.h"
#include "geometry/measure.h"
#include "geometry/mesh.h"
#include "geometry/pieces.h"
#include "geometry/simplify/simplify.h"
#include "support/solid.h"
#include "support/support.h"
#include "systems/smoothing/mesh.h"

#include <marchwind/context.h>
#include <marchwind/isosurface.h>
#include <math.h>

static mw_mesh closed_mesh(mw_isosurface_def def, double iso) {
    def.closed = true;
    return extract_mesh(&def, iso);
}

static double closed_volume(mw_isosurface_def def, double iso) {
    const mw_mesh mesh = closed_mesh(def, iso);
    const double volume = check_watertight(&mesh);
    CHECK(mw_mesh_find_sizes(&mesh).closed);
    return volume;
}

TEST(random_fields_are_watertight) {
    static const int sizes[][3] = {{9, 8, 7},   {62, 3, 4}, {63, 4, 3}, {64, 5, 2}, {65, 3, 3},
                                   {3, 65, 33}, {1, 9, 9},  {9, 1, 9},  {9, 9, 1},  {1, 1, 1}};
    for (size_t i = 0; i < MW_COUNT(sizes); i++) {
        const int *dims = sizes[i];
        mw_isosurface_def def =
            grid_of(dims[0], dims[1], dims[2],
                    random_field((size_t)dims[0] * (size_t)dims[1] * (size_t)dims[2], i));
        def.closed = true;
        const mw_mesh mesh = extract_mesh(&def, ((const float *)def.samples)[0] * 0.9);
        CHECK(check_watertight(&mesh) > 0);
    }
}

TEST(every_pattern_of_two_cells_is_watertight_along_each_axis) {
    for (int pattern = 1; pattern < 4096; pattern++) {
        float samples[12];
        for (int i = 0; i < 12; i++) {
            samples[i] = (float)(pattern >> i & 1);
        }
        CHECK(closed_volume(grid_of(3, 2, 2, samples), 0.5) > 0);

        /* The tables are the same on every back end. */
        if (context->backend == MW_BACKEND_REFERENCE) {
            CHECK(closed_volume(grid_of(2, 3, 2, samples), 0.5) > 0);
            CHECK(closed_volume(grid_of(2, 2, 3, samples), 1) > 0);
        }
    }
    NEAR(closed_volume(grid_of(3, 2, 2, (const float[12]){0}), 0.5), 0, 0);
}

TEST(ties_and_near_ties_are_watertight) {
    enum {
        COUNT = 11 * 10 * 9
    };

    float *samples = random_field(COUNT, 3);
    uint8_t *bytes = scratch(COUNT, 1);
    for (int i = 0; i < COUNT; i++) {
        bytes[i] = (uint8_t)(3 * samples[i]);
        samples[i] = bytes[i];
    }
    samples[400] = 1 - 1e-6f;
    samples[500] = 1 + 1e-6f;

    mw_isosurface_def integers = grid_of(11, 10, 9, bytes);
    integers.sample_type = MW_SAMPLE_UINT8;
    for (int iso = 0; iso < 3; iso++) {
        CHECK(closed_volume(integers, iso) > 0);
        CHECK(closed_volume(grid_of(11, 10, 9, samples), iso) > 0);
    }
}

TEST(ties_keep_their_area_far_from_the_origin) {
    float *samples = random_field(512, 4);
    for (int i = 0; i < 512; i++) {
        samples[i] = roundf(samples[i]);
    }

    mw_isosurface_def def = grid_of(8, 8, 8, samples);
    for (int axis = 0; axis < 3; axis++) {
        def.to_world[axis][axis] = 0.005;
        def.to_world[axis][3] = 250;
    }
    const mw_mesh mesh = closed_mesh(def, 1);
    check_watertight(&mesh);
}

TEST(a_solid_cube_and_a_lone_last_voxel_have_their_volumes) {
    NEAR(closed_volume(grid_of(2, 2, 2, (const float[8]){1, 1, 1, 1, 1, 1, 1, 1}), 0.5), 1.006,
         1e-4);

    const float last[27] = {[26] = 1};
    NEAR(closed_volume(grid_of(3, 3, 3, last), 0.5), pow(0.501, 3) / 6, 1e-6);
}

TEST(where_the_gradient_vanishes_normals_still_point_out) {
    enum {
        SIDE = 6,
        COUNT = SIDE * SIDE * SIDE
    };

    float step[COUNT];
    float checks[COUNT];
    for (int i = 0; i < COUNT; i++) {
        step[i] = i % SIDE < 3;
        checks[i] = (float)((i + i / SIDE + i / SIDE / SIDE) % 2);
    }
    NEAR(closed_volume(grid_of(SIDE, SIDE, SIDE, step), 0.5), 2.5 * 25, 0.1);

    const mw_mesh mesh = closed_mesh(grid_of(SIDE, SIDE, SIDE, checks), 0.5);
    CHECK(check_watertight(&mesh) > 0);
    for (size_t v = 0; v < mesh.vertex_count; v++) {
        const float *p = mesh.positions + 3 * v;
        const float *n = mesh.normals + 3 * v;
        if (fminf(fminf(p[0], p[1]), p[2]) > 1 && fmaxf(fmaxf(p[0], p[1]), p[2]) < SIDE - 2) {
            assert_int_equal(lroundf(p[0] + p[1] + p[2] - (n[0] + n[1] + n[2]) / 2) % 2, 1);
        }
    }
}

TEST(nans_infinities_and_extremes_are_watertight) {
    static const float oddities[] = {NAN,    INFINITY, -INFINITY, 3e38f, -3e38f,
                                     1e-30f, -1e-30f,  0,         1,     -1};
    float *samples = random_field(1000, 5);
    for (int i = 0; i < 1000; i++) {
        samples[i] = oddities[(int)(samples[i] * 10)];
    }

    mw_isosurface_def def = grid_of(10, 10, 10, samples);
    for (def.inside = MW_INSIDE_ABOVE; def.inside <= MW_INSIDE_BELOW; def.inside++) {
        CHECK(closed_volume(def, 0) > 0);
        CHECK(closed_volume(def, 2e38) > 0);
    }
    NEAR(closed_volume(grid_of(2, 1, 1, (const float[]){NAN, NAN}), 0), 0, 0);
}

/* Noise is all specks, handles and thin sheets: the worst case for each edit. */
TEST(edits_keep_a_mesh_watertight) {
    static const double ratios[] = {0.9, 0.5, 0.2, 0.05};
    for (uint64_t seed = 0; seed < 12; seed++) {
        const mw_mesh noise =
            closed_mesh(grid_of(14, 13, 12, random_field((size_t)14 * 13 * 12, seed)),
                        0.2 + 0.06 * (double)seed);
        mw_mesh mesh;
        OK(mw_mesh_copy(&noise, &mesh, &context->error));
        if (seed % 3 == 0) {
            OK(mw_mesh_filter_pieces(&mesh, (mw_piece_filter){.largest = true}, &context->error));
            CHECK(check_watertight(&mesh) > 0);
        }

        if (seed % 2 == 1) {
            OK(mw_mesh_smooth(context, &mesh, (mw_smoothing){5, 1, 1}));
            check_watertight(&mesh);
        }

        const double ratio = ratios[seed % 4];
        const size_t before = mesh.triangle_count;
        OK(mw_mesh_simplify(&mesh, ratio, &context->error));
        check_watertight(&mesh);
        CHECK(mesh.triangle_count > 0 &&
              (double)mesh.triangle_count <= 1.5 * ratio * (double)before);
        mw_mesh_free(&mesh);
    }
}

TEST(specks_keep_an_area_through_every_edit) {
    const mw_mesh dust = closed_mesh(grid_of(12, 12, 12, random_field(1728, 1)), 0.9);
    mw_mesh mesh;
    OK(mw_mesh_copy(&dust, &mesh, &context->error));
    OK(mw_mesh_smooth(context, &mesh, (mw_smoothing){300, 1, 1}));
    check_watertight(&mesh);
    OK(mw_mesh_simplify(&mesh, 0.05, &context->error));
    check_watertight(&mesh);
    mw_mesh_free(&mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_fields_are_watertight),
        cmocka_unit_test(every_pattern_of_two_cells_is_watertight_along_each_axis),
        cmocka_unit_test(ties_and_near_ties_are_watertight),
        cmocka_unit_test(ties_keep_their_area_far_from_the_origin),
        cmocka_unit_test(a_solid_cube_and_a_lone_last_voxel_have_their_volumes),
        cmocka_unit_test(where_the_gradient_vanishes_normals_still_point_out),
        cmocka_unit_test(nans_infinities_and_extremes_are_watertight),
        cmocka_unit_test(edits_keep_a_mesh_watertight),
        cmocka_unit_test(specks_keep_an_area_through_every_edit),
    };
    return RUN_ON_EVERY_BACKEND(tests);
}

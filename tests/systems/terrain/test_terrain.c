#include <stdlib.h>
#include <string.h>

#include "support/solid.h"

#include "apps/verify/workload.h"
#include "device/buffer.h"
#include "geometry/mesh.h"
#include "support/support.h"
#include "systems/terrain/chunks.h"
#include "systems/terrain/snapshot.h"
#include "systems/terrain/state.h"

/* The references are several times slower under the sanitizers. */
#ifdef __SANITIZE_ADDRESS__
#define EDITS 120
#else
#define EDITS 1000
#endif

typedef struct triangle {
    float corners[3][6]; /* Position and normal. */
} triangle;

static mw_terrain *make(int x, int y, int z, int chunk, mw_generator generator) {
    mw_terrain_def def = mw_terrain_defaults();
    memcpy(def.size, (const int[]){x, y, z}, sizeof def.size);
    def.voxel = 1;
    def.chunk = chunk;
    def.generator = generator;
    def.height = 0.8f * (float)y + 0.3f;
    def.caves = 2;

    mw_terrain *terrain = NULL;
    OK(mw_terrain_create(context, &def, &terrain));
    return terrain;
}

static mw_brush brush_at(mw_brush_mode mode, float x, float y, float z, float radius) {
    mw_brush brush = mw_brush_defaults();
    brush.mode = mode;
    memcpy(brush.center, (const float[]){x, y, z}, sizeof brush.center);
    brush.radius = radius;
    return brush;
}

static void edit(mw_terrain *terrain, mw_brush brush) {
    OK(mw_terrain_edit(terrain, &brush));
}

static mw_mesh whole_mesh(mw_terrain *terrain) {
    mw_isosurface *surface = NULL;
    OK(mw_terrain_extract(terrain, &surface));
    const mw_mesh mesh = read_mesh(surface);
    mw_isosurface_destroy(surface);
    return mesh;
}

static double volume_of(mw_terrain *terrain) {
    const mw_mesh mesh = whole_mesh(terrain);
    return check_watertight(&mesh);
}

static void *read_all(const mw_buffer *buffer) {
    void *bytes = scratch(buffer->size + 1, 1);
    OK(mw_buffer_read(context, buffer, 0, buffer->size, bytes));
    return bytes;
}

static void spell_out(const mw_mesh *mesh, size_t first, size_t count, triangle *out) {
    for (size_t i = 0; i < 3 * count; i++) {
        const size_t vertex = mesh->indices[3 * first + i];
        memcpy(out[i / 3].corners[i % 3], mesh->positions + 3 * vertex, 12);
        memcpy(out[i / 3].corners[i % 3] + 3, mesh->normals + 3 * vertex, 12);
    }
}

static int compare_bytes(const void *a, const void *b) {
    return memcmp(a, b, sizeof(triangle));
}

/* The whole mesh is watertight, so chunks with the very same triangles have no crack. */
static void check_chunks_make_the_whole(mw_terrain *terrain) {
    const mw_mesh whole = whole_mesh(terrain);
    const mw_geometry drawn = mw_terrain_geometry(terrain);
    const mw_mesh chunks = {.positions = read_all(drawn.positions),
                            .normals = read_all(drawn.normals),
                            .indices = read_all(drawn.indices)};
    const size_t count = whole.triangle_count;
    check_watertight(&whole);
    assert_int_equal(drawn.triangle_count, count);

    triangle *both = scratch(2 * count, sizeof(triangle));
    triangle *next = both + count;
    spell_out(&whole, 0, count, both);
    for (const mw_part *part = drawn.parts; part < drawn.parts + drawn.part_count; part++) {
        spell_out(&chunks, part->first_triangle, part->triangle_count, next);
        next += part->triangle_count;
    }

    qsort(both, count, sizeof(triangle), compare_bytes);
    qsort(both + count, count, sizeof(triangle), compare_bytes);
    assert_memory_equal(both, both + count, count * sizeof(triangle));
}

static void check_field_is(mw_terrain *terrain, const mw_terrain_snapshot *expected) {
    mw_terrain_snapshot image;
    OK(mw_terrain_take_snapshot(terrain, &image));
    assert_int_equal(image.slot_count, expected->slot_count);
    assert_memory_equal(image.pages, expected->pages, terrain->page_count * sizeof(uint32_t));
    assert_memory_equal(image.bricks, expected->bricks, image.slot_count * MW_BRICK_BYTES);
    mw_terrain_snapshot_release(&image);
}

static float between(uint64_t *draws, double low, double high) {
    return (float)(low + (high - low) * mw_workload_random((*draws)++));
}

static mw_brush random_brush(uint64_t *draws, const int size[3]) {
    mw_brush brush = mw_brush_defaults();
    brush.mode = (mw_brush_mode)between(draws, 0, 3.99);
    brush.shape = (mw_shape)between(draws, 0, 2.99);
    brush.radius = between(draws, 0.3, 4);
    brush.strength = fminf(between(draws, 0.2, 2), 1);
    for (int axis = 0; axis < 3; axis++) {
        brush.center[axis] = between(draws, -3, size[axis] + 3);
        brush.end[axis] = brush.center[axis] + between(draws, -5, 5);
    }
    return brush;
}

static void travel_to_the_end(mw_terrain *terrain, mw_status (*travel)(mw_terrain *, bool *)) {
    for (bool done = true; done;) {
        OK(travel(terrain, &done));
    }
}

TEST(a_thousand_edits_leave_no_crack_and_all_come_undone) {
    mw_terrain *terrain = make(41, 20, 32, 8, MW_GENERATOR_HILLS);
    mw_terrain_snapshot first;
    OK(mw_terrain_take_snapshot(terrain, &first));

    uint64_t draws = 0;
    for (int i = 1; i <= EDITS; i++) {
        edit(terrain, random_brush(&draws, terrain->def.size));
        if (i % (EDITS / 4) == 0) {
            check_chunks_make_the_whole(terrain);
        }
    }

    travel_to_the_end(terrain, mw_terrain_undo);
    check_field_is(terrain, &first);
    check_chunks_make_the_whole(terrain);
    mw_terrain_snapshot_release(&first);
    mw_terrain_destroy(terrain);
}

TEST(any_chunk_size_gives_the_same_triangles) {
    static const int chunks[] = {4, 13, 32, 61, 62, 128};
    for (size_t i = 0; i < MW_COUNT(chunks); i++) {
        mw_terrain *terrain = make(70, 18, 33, chunks[i], MW_GENERATOR_HILLS);
        edit(terrain, brush_at(MW_BRUSH_DIG, 62, 12, 30, 6));
        check_chunks_make_the_whole(terrain);
        mw_terrain_destroy(terrain);
    }
}

TEST(a_buried_dig_removes_its_own_volume) {
    const double expected[] = {4 * M_PI * 1000 / 3, 8000, 4 * M_PI * 1000 / 3 + M_PI * 100 * 5};
    mw_terrain *terrain = make(40, 44, 40, 16, MW_GENERATOR_FLAT);
    const double full = volume_of(terrain);
    for (int shape = 0; shape < 3; shape++) {
        mw_brush brush = brush_at(MW_BRUSH_DIG, 18.3f, 16.6f, 19.4f, 10);
        brush.shape = (mw_shape)shape;
        memcpy(brush.end, (const float[]){21.3f, 20.6f, 19.4f}, sizeof brush.end);
        edit(terrain, brush);
        NEAR((full - volume_of(terrain)) / expected[shape], 1, 0.02);
        OK(mw_terrain_undo(terrain, NULL));
    }
    mw_terrain_destroy(terrain);
}

TEST(a_brush_off_the_edge_is_clipped) {
    mw_terrain *terrain = make(30, 44, 30, 16, MW_GENERATOR_FLAT);
    const double full = volume_of(terrain);
    edit(terrain, brush_at(MW_BRUSH_DIG, 0, 16, 30, 10));
    NEAR((full - volume_of(terrain)) / (M_PI * 1000 / 3), 1, 0.02);

    edit(terrain, brush_at(MW_BRUSH_BUILD, -500, 16, 1e5f, 10));
    assert_int_equal(terrain->remeshed, 0);
    edit(terrain, brush_at(MW_BRUSH_DIG, 0, 0, 0, 1e5f));
    assert_int_equal(terrain->triangle_count, 0);
    mw_terrain_destroy(terrain);
}

static double height_at(mw_terrain *terrain, float x, float z) {
    mw_contact hit;
    OK(mw_collider_cast(mw_terrain_collider(terrain), &(mw_ray){{x, 99, z}, {0, -1, 0}, INFINITY},
                        1, &hit));
    return hit.point[1];
}

TEST(building_smoothing_and_flattening_do_what_they_say) {
    mw_terrain *terrain = make(32, 30, 32, 16, MW_GENERATOR_FLAT);
    edit(terrain, brush_at(MW_BRUSH_BUILD, 16, 25, 16, 3));
    NEAR(height_at(terrain, 16, 16), 28, 0.01);
    edit(terrain, brush_at(MW_BRUSH_SMOOTH, 16, 25, 16, 9));
    CHECK(height_at(terrain, 16, 16) < 27.95 && height_at(terrain, 16, 16) > 27);
    edit(terrain, brush_at(MW_BRUSH_FLATTEN, 16, 22.5f, 16, 13));
    NEAR(height_at(terrain, 16, 16), 22.5, 0.01);
    NEAR(height_at(terrain, 1, 1), 24.3, 0.01);
    mw_terrain_destroy(terrain);
}

TEST(a_stroke_is_one_step_and_a_new_edit_ends_redo) {
    mw_terrain *terrain = make(32, 30, 32, 16, MW_GENERATOR_FLAT);
    mw_terrain_snapshot states[2];
    OK(mw_terrain_take_snapshot(terrain, &states[0]));
    for (int i = 0; i < 5; i++) {
        mw_brush brush = brush_at(MW_BRUSH_DIG, (float)(8 + 3 * i), 24, 16, 3);
        brush.continues = i > 0;
        edit(terrain, brush);
    }
    OK(mw_terrain_take_snapshot(terrain, &states[1]));

    bool done = false;
    OK(mw_terrain_undo(terrain, NULL));
    check_field_is(terrain, &states[0]);
    OK(mw_terrain_redo(terrain, NULL));
    check_field_is(terrain, &states[1]);
    check_chunks_make_the_whole(terrain);

    OK(mw_terrain_undo(terrain, NULL));
    edit(terrain, brush_at(MW_BRUSH_BUILD, 4, 24, 4, 2));
    OK(mw_terrain_redo(terrain, &done));
    CHECK(!done);
    mw_terrain_snapshot_release(&states[0]);
    mw_terrain_snapshot_release(&states[1]);
    mw_terrain_destroy(terrain);
}

/* The points come in no order, and the last lies in the first brick. */
TEST(piling_adds_its_volume_wherever_the_bricks_lie) {
    static const float points[][3] = {{40, 26, 41}, {16, 26, 32}, {-9, 26, 3}, {5, 26, 4}};
    mw_terrain *terrain = make(48, 32, 48, 16, MW_GENERATOR_FLAT);
    const double before = height_at(terrain, 5, 4);
    for (int i = 0; i < 5; i++) {
        OK(mw_terrain_pile(terrain, points[0], MW_COUNT(points), 0.8f));
    }

    double volume = 0;
    for (int i = 0; i < 3 * 25; i++) {
        const float *middle = points[i < 50 ? i / 25 : 3];
        const int x = i % 5 - 2;
        const int z = i / 5 % 5 - 2;
        volume += height_at(terrain, middle[0] + (float)x, middle[2] + (float)z) - before;
    }

    NEAR(volume, 5 * 3 * 0.8, 0.02);
    check_chunks_make_the_whole(terrain);
    REFUSED(mw_terrain_pile(terrain, points[0], 1, NAN), "volume");
    mw_terrain_destroy(terrain);
}

TEST(only_the_surface_takes_memory_and_only_touched_chunks_are_remeshed) {
    mw_terrain *terrain = make(63, 511, 63, 32, MW_GENERATOR_FLAT);
    assert_int_equal(terrain->page_count, 4 * 32 * 4);
    assert_int_equal(terrain->slot_count - terrain->free_slots.count, 2 + 4 * 4);
    edit(terrain, brush_at(MW_BRUSH_DIG, 16, 48, 16, 5));
    assert_int_equal(terrain->remeshed, 1);
    edit(terrain, brush_at(MW_BRUSH_DIG, 32, 48, 32, 5));
    assert_int_equal(terrain->remeshed, 4);
    mw_terrain_destroy(terrain);
}

TEST(a_dig_waits_once_and_digging_on_takes_no_more_room) {
    mw_terrain *terrain = make(63, 63, 63, 32, MW_GENERATOR_FLAT);
    OK(mw_context_finish(context));
    const mw_traffic before = context->traffic;
    edit(terrain, brush_at(MW_BRUSH_DIG, 30, 47, 30, 6));
    assert_int_equal(mw_traffic_since(context, &before).waits,
                     context->backend == MW_BACKEND_OPENCL);
    check_chunks_make_the_whole(terrain);

    size_t tops[2] = {0};
    for (int i = 0; i < 200; i++) {
        edit(terrain, brush_at(i % 2 ? MW_BRUSH_DIG : MW_BRUSH_BUILD, 30, 47, 30, 6));
        tops[i >= 10] = terrain->vertex_heap.top;
    }
    assert_int_equal(tops[1], tops[0]);
    mw_terrain_destroy(terrain);
}

TEST(a_chunk_that_outgrows_its_spare_room_is_meshed_again) {
    mw_terrain *terrain = make(31, 63, 31, 32, MW_GENERATOR_FLAT);
    mw_brush cave = brush_at(MW_BRUSH_DIG, 16, 16, 16, 12.5f);
    cave.shape = MW_SHAPE_BOX;
    const size_t vertices = terrain->vertex_count;
    edit(terrain, cave);
    assert_int_equal(terrain->vertex_count - vertices, 6 * 25 * 25);
    check_chunks_make_the_whole(terrain);
    mw_terrain_destroy(terrain);
}

TEST(rejects_bad_brushes_and_definitions) {
    mw_terrain *terrain = make(8, 8, 8, 8, MW_GENERATOR_FLAT);
    static const float radii[] = {0, -1, NAN, INFINITY};
    for (size_t i = 0; i < MW_COUNT(radii); i++) {
        const mw_brush brush = brush_at(MW_BRUSH_DIG, 4, 4, 4, radii[i]);
        REFUSED(mw_terrain_edit(terrain, &brush), "radius");
    }

    const mw_brush lost = brush_at(MW_BRUSH_DIG, NAN, 4, 4, 1);
    REFUSED(mw_terrain_edit(terrain, &lost), "center");
    mw_terrain_destroy(terrain);

    mw_terrain_def def = mw_terrain_defaults();
    def.generator = MW_GENERATOR_HEIGHTMAP;
    REFUSED(mw_terrain_create(context, &def, &terrain), "source");
    def.chunk = 3;
    REFUSED(mw_terrain_create(context, &def, &terrain), "chunk");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_thousand_edits_leave_no_crack_and_all_come_undone),
        cmocka_unit_test(any_chunk_size_gives_the_same_triangles),
        cmocka_unit_test(a_buried_dig_removes_its_own_volume),
        cmocka_unit_test(a_brush_off_the_edge_is_clipped),
        cmocka_unit_test(building_smoothing_and_flattening_do_what_they_say),
        cmocka_unit_test(a_stroke_is_one_step_and_a_new_edit_ends_redo),
        cmocka_unit_test(piling_adds_its_volume_wherever_the_bricks_lie),
        cmocka_unit_test(only_the_surface_takes_memory_and_only_touched_chunks_are_remeshed),
        cmocka_unit_test(a_dig_waits_once_and_digging_on_takes_no_more_room),
        cmocka_unit_test(a_chunk_that_outgrows_its_spare_room_is_meshed_again),
        cmocka_unit_test(rejects_bad_brushes_and_definitions),
    };
    return RUN_ON_EVERY_BACKEND(tests);
}

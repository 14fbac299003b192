#include "support/support.h"

#include "compute/rotation.h"
#include "particles/particles.h"

typedef struct swarm {
    size_t count;
    uint64_t dropped;
    size_t capacity;
    float *positions, *velocities, *ages;
} swarm;

static swarm run(const mw_emitter_def *def, double seconds, int steps) {
    mw_emitter *emitter = NULL;
    OK(mw_emitter_create(context, def, &emitter));
    for (int i = 0; i < steps; i++) {
        OK(mw_emitter_step(emitter, seconds / steps));
    }

    swarm seen = {.capacity = emitter->pool.capacity};
    OK(mw_emitter_count(emitter, &seen.count));
    seen.dropped = emitter->dropped;
    seen.positions = scratch(3 * seen.count, sizeof(float));
    seen.velocities = scratch(3 * seen.count, sizeof(float));
    seen.ages = scratch(seen.count, sizeof(float));
    OK(mw_emitter_read(emitter, seen.positions, seen.velocities, seen.ages));
    mw_emitter_destroy(emitter);
    return seen;
}

static mw_emitter_def emitter_of(float rate, float lifetime) {
    mw_emitter_def def = mw_emitter_defaults();
    def.rate = rate;
    def.lifetime = lifetime;
    return def;
}

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

TEST(the_count_follows_the_rate_at_any_step) {
    const mw_emitter_def def = emitter_of(1000, 4);
    assert_int_equal(run(&def, 0, 0).count, 0);
    assert_int_equal(run(&def, 2, 60).count, 2000);
    assert_int_equal(run(&def, 2, 480).count, 2000);

    const mw_emitter_def idle = emitter_of(0, 4);
    assert_int_equal(run(&idle, 2, 3).count, 0);
}

TEST(the_dead_make_room_and_ages_stay_evenly_spread) {
    static const int step_counts[] = {1, 7, 300};
    const mw_emitter_def def = emitter_of(5000, 0.3f);
    for (size_t s = 0; s < MW_COUNT(step_counts); s++) {
        const swarm seen = run(&def, 5, step_counts[s]);
        assert_int_equal(seen.count, 1500);
        CHECK(seen.capacity <= 3 * seen.count);

        qsort(seen.ages, seen.count, sizeof(float), compare_floats);
        for (size_t i = 0; i < seen.count; i++) {
            NEAR(seen.ages[i], ((double)i + 0.5) / 5000, 1e-5);
        }
    }
}

TEST(a_full_pool_drops_births_and_counts_them) {
    mw_emitter_def def = emitter_of(1000, 10);
    def.max_count = 333;
    const swarm seen = run(&def, 2, 50);
    assert_int_equal(seen.count, 333);
    assert_int_equal(seen.dropped, 2000 - 333);
}

TEST(flight_without_drag_is_a_parabola) {
    mw_emitter_def def = emitter_of(900, 1.5f);
    def.position[0] = 4;
    def.speed = 5;
    memcpy(def.direction, (const float[]){3, 4, 0}, sizeof def.direction);
    def.spread = 0;

    const swarm seen = run(&def, 2, 120);
    assert_int_equal(seen.count, 1350);
    for (size_t i = 0; i < seen.count; i++) {
        const double t = seen.ages[i];
        NEAR(seen.positions[3 * i], 4 + 3 * t, 1e-4);
        NEAR(seen.positions[3 * i + 1], 4 * t - 9.81 * t * t / 2, 1e-4);
        NEAR(seen.velocities[3 * i + 1], 4 - 9.81 * t, 1e-4);
    }
}

TEST(drag_leads_to_the_terminal_velocity_at_any_step) {
    static const float drags[] = {0.01f, 3, 5000};
    mw_emitter_def def = emitter_of(100, 2);
    def.speed = 0;
    def.wind[2] = 2;
    for (size_t d = 0; d < MW_COUNT(drags); d++) {
        const double k = def.drag = drags[d];
        const swarm seen = run(&def, 2, 20);
        assert_int_equal(seen.count, 200);
        for (size_t i = 0; i < seen.count; i++) {
            const double settled = -expm1(-k * seen.ages[i]);
            NEAR(seen.velocities[3 * i + 1], -9.81 / k * settled, 1e-4);
            NEAR(seen.positions[3 * i + 2], 2 * (seen.ages[i] - settled / k), 1e-4);
        }
    }
}

TEST(births_fill_the_box_and_the_cone_evenly) {
    mw_emitter_def def = emitter_of(2e10f / 4, 1);
    def.gravity[1] = 0;
    def.shape = MW_EMITTER_BOX;
    def.box[0] = 6;
    def.spread = 60;

    const swarm seen = run(&def, 4e-6, 1);
    double square = 0;
    double rise = 0;
    double sideways = 0;
    assert_int_equal(seen.count, 20000);
    for (size_t i = 0; i < seen.count; i++) {
        CHECK(fabsf(seen.positions[3 * i]) <= 3.001f && fabsf(seen.positions[3 * i + 2]) <= 0.501f);
        CHECK(seen.velocities[3 * i + 1] >= 0.4999f);
        NEAR(length_of(seen.velocities + 3 * i), 1, 1e-5);
        square += pow(seen.positions[3 * i], 2) / 20000;
        rise += seen.velocities[3 * i + 1] / 20000.0;
        sideways += (seen.velocities[3 * i] + seen.velocities[3 * i + 2]) / 20000.0;
    }
    NEAR(square, 36.0 / 12, 0.08);
    NEAR(rise, (1 + cos(MW_PI / 3)) / 2, 0.005);
    NEAR(sideways, 0, 0.02);
}

TEST(noise_carries_particles_and_the_seed_decides_the_bits) {
    mw_emitter_def def = emitter_of(3000, 0.5f);
    def.speed = def.gravity[1] = 0;
    def.noise = MW_NOISE_PERLIN;
    const swarm first = run(&def, 1, 30);
    const swarm again = run(&def, 1, 30);
    def.seed++;
    const swarm other = run(&def, 1, 30);

    CHECK(length_of(first.positions) > 0);
    NEAR(length_of(first.velocities), 0, 0);
    assert_memory_equal(first.positions, again.positions, 3 * sizeof(float) * first.count);
    assert_memory_not_equal(first.positions, other.positions, 3 * sizeof(float) * first.count);
}

TEST(rejects_bad_definitions) {
    mw_emitter *emitter = NULL;
    mw_emitter_def def = emitter_of(-1, 1);
    REFUSED(mw_emitter_create(context, &def, &emitter), "rate: -1 is not between 0 and");
    def = emitter_of(1, 0);
    REFUSED(mw_emitter_create(context, &def, &emitter), "lifetime: 0 is not between");
    def = emitter_of(1, 1);
    def.direction[1] = 0;
    REFUSED(mw_emitter_create(context, &def, &emitter), "direction");
    def = emitter_of(1, 1);
    def.noise_octaves = 9;
    REFUSED(mw_emitter_create(context, &def, &emitter), "noise_octaves: 9 is not between 1 and 8");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_count_follows_the_rate_at_any_step),
        cmocka_unit_test(the_dead_make_room_and_ages_stay_evenly_spread),
        cmocka_unit_test(a_full_pool_drops_births_and_counts_them),
        cmocka_unit_test(flight_without_drag_is_a_parabola),
        cmocka_unit_test(drag_leads_to_the_terminal_velocity_at_any_step),
        cmocka_unit_test(births_fill_the_box_and_the_cone_evenly),
        cmocka_unit_test(noise_carries_particles_and_the_seed_decides_the_bits),
        cmocka_unit_test(rejects_bad_definitions),
    };
    return RUN_ON_EVERY_BACKEND(tests);
}

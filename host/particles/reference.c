/* Particles one at a time, worked out in doubles. Ages stay floats: they decide who dies when. */
#include "particles/particles.h"

#include "compute/rotation.h"

#include <string.h>

typedef struct particle {
    double position[3];
    double velocity[3];
    float age;
    uint32_t id;
} particle;

static float *plane_of(const mw_pool *pool, const mw_buffer *buffer, size_t plane) {
    return (float *)buffer->host + plane * pool->stride;
}

static particle load(const mw_pool *pool, size_t i) {
    particle p = {.age = plane_of(pool, &pool->points, MW_POINT_AGE)[i]};
    memcpy(&p.id, plane_of(pool, &pool->points, MW_POINT_ID) + i, sizeof p.id);
    for (size_t axis = 0; axis < 3; axis++) {
        p.position[axis] = plane_of(pool, &pool->points, axis)[i];
        p.velocity[axis] = plane_of(pool, &pool->velocities, axis)[i];
    }
    return p;
}

static void store(const mw_pool *pool, size_t i, const particle *p) {
    plane_of(pool, &pool->points, MW_POINT_AGE)[i] = p->age;
    memcpy(plane_of(pool, &pool->points, MW_POINT_ID) + i, &p->id, sizeof p->id);
    for (size_t axis = 0; axis < 3; axis++) {
        plane_of(pool, &pool->points, axis)[i] = (float)p->position[axis];
        plane_of(pool, &pool->velocities, axis)[i] = (float)p->velocity[axis];
    }
}

/* A parabola without drag; with it, an exponential approach to the terminal velocity. */
static void fly(const mw_emitter_def *def, const mw_noise_frame *noise, double t, particle *p) {
    double carried[3];
    mw_noise_reference(noise, p->position, carried);

    const double k = def->drag;
    const double settled = k > 1e-9 ? -expm1(-k * t) : 0;
    for (int i = 0; i < 3; i++) {
        const double g = def->gravity[i];
        if (k > 1e-9) {
            const double terminal = def->wind[i] + g / k;
            p->position[i] += terminal * t + (p->velocity[i] - terminal) * settled / k;
            p->velocity[i] += (terminal - p->velocity[i]) * settled;
        } else {
            p->position[i] += p->velocity[i] * t + g * t * t / 2;
            p->velocity[i] += g * t;
        }
        p->position[i] += carried[i] * t;
    }
}

static uint32_t scramble(uint32_t bits) {
    bits ^= bits >> 16;
    bits *= 0x7feb352du;
    bits ^= bits >> 15;
    bits *= 0x846ca68bu;
    return bits ^ bits >> 16;
}

static double random_unit(uint32_t seed, uint32_t id, uint32_t draw) {
    return (scramble(scramble(id ^ scramble(seed)) + draw * 0x9e3779b9u) >> 8) / 16777216.0;
}

static particle give_birth(const mw_emitter_def *def, uint32_t id) {
    double frame[3][3];
    mw_emitter_frame(def, frame);
    const double tilt =
        acos(1 - random_unit(def->seed, id, 3) * (1 - cos(def->spread * MW_PI / 180)));
    const double turn = 2 * MW_PI * random_unit(def->seed, id, 4) - MW_PI;

    particle p = {.id = id};
    for (uint32_t i = 0; i < 3; i++) {
        const double side = def->shape == MW_EMITTER_BOX ? def->box[i] : 0;
        const double sideways = cos(turn) * frame[1][i] + sin(turn) * frame[2][i];
        p.position[i] = def->position[i] + side * (random_unit(def->seed, id, i) - 0.5);
        p.velocity[i] = def->speed * (cos(tilt) * frame[0][i] + sin(tilt) * sideways);
    }
    return p;
}

void mw_emitter_run_reference(mw_emitter *emitter, double seconds, const mw_births *births,
                              const mw_noise_frame *noise) {
    const mw_emitter_def *def = &emitter->def;
    const mw_pool *pool = &emitter->pool;

    /* The last particle takes a dead one's place, and is looked at there. */
    for (size_t i = 0; i < emitter->live;) {
        particle p = load(pool, i);
        p.age += (float)seconds;
        if (p.age >= def->lifetime) {
            p = load(pool, --emitter->live);
            store(pool, i, &p);
        } else {
            fly(def, noise, seconds, &p);
            store(pool, i++, &p);
        }
    }

    uint32_t born = 0;
    for (; born < births->count && emitter->live < (size_t)def->max_count; born++) {
        particle p = give_birth(def, births->first_id + born);
        p.age = fmaxf(fmaf((float)born, -births->age_step, births->first_age), 0);
        fly(def, noise, p.age, &p);
        store(pool, emitter->live++, &p);
    }
    emitter->dropped += births->count - born;
}

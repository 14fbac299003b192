/*
 * Mass-spring cloth (Provot, 1995) as a textbook has it, in doubles. A state is all positions and
 * then all velocities, and an integrator sees only a function from a state to its slope.
 */
#include "cloth/cloth.h"

#include <math.h>
#include <string.h>

static size_t state_length(const mw_cloth *cloth) {
    return 6 * cloth->count;
}

static mw_status create(mw_cloth *cloth) {
    const size_t size = state_length(cloth) * sizeof(double);
    MW_TRY(mw_buffer_reserve(cloth->context, &cloth->states[0], size));
    MW_TRY(mw_buffer_reserve(cloth->context, &cloth->states[1], size));
    MW_TRY(mw_buffer_reserve(cloth->context, &cloth->scratch, 4 * size));
    return mw_buffer_reserve(cloth->context, &cloth->gusts, size / 2);
}

/* Adds the forces of every spring that spans `across` columns and `down` rows. */
static void add_springs(const mw_cloth *cloth, const double *state, int across, int down,
                        double stiffness, double *forces) {
    const mw_cloth_def *def = &cloth->def;
    const int columns = def->grid[0];
    const double *velocities = state + 3 * cloth->count;
    const double rest = hypot(across * (double)def->size[0] / (columns - 1),
                              down * (double)def->size[1] / (def->grid[1] - 1));

    for (int row = 0; stiffness > 0 && row + down < def->grid[1]; row++) {
        for (int column = across < 0; column < columns && column + across < columns; column++) {
            const int a = 3 * (row * columns + column);
            const int b = a + 3 * (down * columns + across);

            double d[3];
            double square = 0;
            double parting = 0;
            for (int i = 0; i < 3; i++) {
                d[i] = state[a + i] - state[b + i];
                square += d[i] * d[i];
                parting += (velocities[a + i] - velocities[b + i]) * d[i];
            }
            if (square == 0) {
                continue;
            }

            const double length = sqrt(square);
            const double push =
                -(stiffness * (length - rest) + def->damping * parting / length) / length;
            for (int i = 0; i < 3; i++) {
                forces[a + i] += push * d[i];
                forces[b + i] -= push * d[i];
            }
        }
    }
}

static void find_slope(const mw_cloth *cloth, const double *state, double *slope) {
    const mw_cloth_def *def = &cloth->def;
    const size_t half = 3 * cloth->count;
    const double *velocities = state + half;
    const double *gusts = cloth->gusts.host;
    double *forces = slope + half;

    memcpy(slope, velocities, half * sizeof(double));
    memset(forces, 0, half * sizeof(double));
    add_springs(cloth, state, 1, 0, def->stiffness, forces);
    add_springs(cloth, state, 0, 1, def->stiffness, forces);
    add_springs(cloth, state, 1, 1, def->shear_stiffness, forces);
    add_springs(cloth, state, -1, 1, def->shear_stiffness, forces);
    add_springs(cloth, state, 2, 0, def->bend_stiffness, forces);
    add_springs(cloth, state, 0, 2, def->bend_stiffness, forces);

    for (size_t particle = 0; particle < cloth->count; particle++) {
        const double mass = cloth->masses[particle];
        for (size_t axis = 0; axis < 3; axis++) {
            const size_t i = 3 * particle + axis;
            const double drag = def->drag * (def->wind[axis] + gusts[i] - velocities[i]);
            forces[i] = isinf(mass) ? 0 : forces[i] / mass + def->gravity[axis] + drag;
        }
    }
}

static void add_scaled(size_t length, const double *base, const double *slope, double seconds,
                       double *out) {
    for (size_t i = 0; i < length; i++) {
        out[i] = base[i] + seconds * slope[i];
    }
}

static void take_substep(mw_cloth *cloth, double h) {
    const size_t length = state_length(cloth);
    const size_t half = length / 2;
    double *state = cloth->states[0].host;
    double *trial = cloth->states[1].host;
    double *k1 = cloth->scratch.host;
    double *k2 = k1 + length;
    double *k3 = k2 + length;
    double *k4 = k3 + length;

    find_slope(cloth, state, k1);
    if (cloth->def.integrator == MW_INTEGRATOR_EULER) {
        add_scaled(half, state + half, k1 + half, h, state + half);
        add_scaled(half, state, state + half, h, state);
        return;
    }

    add_scaled(length, state, k1, h / 2, trial);
    find_slope(cloth, trial, k2);
    if (cloth->def.integrator == MW_INTEGRATOR_RK2) {
        add_scaled(length, state, k2, h, state);
        return;
    }

    add_scaled(length, state, k2, h / 2, trial);
    find_slope(cloth, trial, k3);
    add_scaled(length, state, k3, h, trial);
    find_slope(cloth, trial, k4);
    for (size_t i = 0; i < length; i++) {
        state[i] += h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
    }
}

static mw_status step(mw_cloth *cloth, double substep, int substeps, const mw_noise_frame *gusts) {
    const float *origin = cloth->def.origin;
    for (size_t i = 0; i < cloth->count; i++) {
        const double *p = (const double *)cloth->states[0].host + 3 * i;
        const double world[3] = {p[0] + origin[0], p[1] + origin[1], p[2] + origin[2]};
        mw_noise_reference(gusts, world, (double *)cloth->gusts.host + 3 * i);
    }

    for (int i = 0; i < substeps; i++) {
        take_substep(cloth, substep);
    }
    return MW_OK;
}

static mw_status read_state(mw_cloth *cloth, double *positions, double *velocities) {
    const size_t size = 3 * cloth->count * sizeof(double);
    MW_TRY(mw_buffer_read(cloth->context, &cloth->states[0], 0, positions ? size : 0, positions));
    return mw_buffer_read(cloth->context, &cloth->states[0], size, velocities ? size : 0,
                          velocities);
}

static mw_status write_state(mw_cloth *cloth, const double *positions, const double *velocities) {
    const size_t size = 3 * cloth->count * sizeof(double);
    MW_TRY(mw_buffer_write(cloth->context, &cloth->states[0], 0, positions ? size : 0, positions));
    return mw_buffer_write(cloth->context, &cloth->states[0], size, velocities ? size : 0,
                           velocities);
}

static mw_status build_surface(mw_cloth *cloth) {
    const size_t columns = (size_t)cloth->def.grid[0];
    const double *state = cloth->states[0].host;
    float *positions = cloth->positions.host;
    float *normals = cloth->normals.host;

    for (size_t i = 0; i < cloth->count; i++) {
        const double *left = state + 3 * (i % columns > 0 ? i - 1 : i);
        const double *right = state + 3 * ((i + 1) % columns > 0 ? i + 1 : i);
        const double *above = state + 3 * (i >= columns ? i - columns : i);
        const double *below = state + 3 * (i + columns < cloth->count ? i + columns : i);

        double normal[3];
        for (int axis = 0; axis < 3; axis++) {
            const int u = (axis + 1) % 3;
            const int v = (axis + 2) % 3;
            normal[axis] = (below[u] - above[u]) * (right[v] - left[v]) -
                           (below[v] - above[v]) * (right[u] - left[u]);
        }

        const double length =
            sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
        for (size_t axis = 0; axis < 3; axis++) {
            positions[3 * i + axis] = (float)(state[3 * i + axis] + cloth->def.origin[axis]);
            normals[3 * i + axis] = (float)(length > 1e-18 ? normal[axis] / length : axis == 1);
        }
    }
    return MW_OK;
}

const mw_cloth_backend mw_cloth_reference = {create, step, read_state, write_state, build_surface};

/* Two neighbouring particles may be bound to parts of the skin that move apart, such as an arm and
 * the chest. Blending their weights keeps the cloth between them from being torn. */
#include "systems/cloth/joint_weights.h"

#include <stdlib.h>

/* One joint's weight at each particle, and a ring of those whose neighbours may need more. */
typedef struct joint_spread {
    const mw_fabric *fabric;
    double blend;
    double *weights;
    uint32_t *waiting;
    bool *is_waiting;
    size_t first, count;
} joint_spread;

static void raise_weight(joint_spread *spread, uint32_t particle, double weight) {
    if (weight <= spread->weights[particle]) {
        return;
    }
    spread->weights[particle] = weight;
    if (!spread->is_waiting[particle]) {
        spread->is_waiting[particle] = true;
        spread->waiting[(spread->first + spread->count++) % spread->fabric->count] = particle;
    }
}

static void raise_neighbours(joint_spread *spread, uint32_t particle) {
    const mw_fabric *fabric = spread->fabric;
    const mw_vec rest = mw_fabric_rest(fabric, particle);
    for (size_t i = fabric->corners.starts[particle]; i < fabric->corners.starts[particle + 1];
         i++) {
        const uint32_t *corners = fabric->triangles + (size_t)fabric->corners.corners[i] / 3 * 3;
        for (int k = 0; k < 3; k++) {
            const double length = mw_distance(rest, mw_fabric_rest(fabric, corners[k]));
            raise_weight(spread, corners[k], spread->weights[particle] - length / spread->blend);
        }
    }
}

static double weight_on_skin(const mw_rig *rig, const mw_skin_binding *binding, uint32_t joint) {
    const size_t influences = (size_t)rig->influences;
    double sum = 0;
    for (int corner = 0; corner < 3; corner++) {
        const size_t first = binding->corners[corner] * influences;
        for (size_t i = first; i < first + influences; i++) {
            if (rig->vertex_joints[i] == joint) {
                sum += (double)binding->weights[corner] * rig->vertex_weights[i];
            }
        }
    }
    return sum;
}

static void keep_if_heavier(mw_skin_binding *binding, uint32_t joint, float weight) {
    int lightest = 0;
    for (int i = 1; i < MW_BINDING_JOINTS; i++) {
        if (binding->joint_weights[i] < binding->joint_weights[lightest]) {
            lightest = i;
        }
    }
    if (weight > binding->joint_weights[lightest]) {
        binding->joints[lightest] = joint;
        binding->joint_weights[lightest] = weight;
    }
}

static void add_joint(joint_spread *spread, const mw_rig *rig, uint32_t joint,
                      mw_skin_binding *bindings) {
    const size_t count = spread->fabric->count;
    for (uint32_t i = 0; i < count; i++) {
        spread->weights[i] = 0;
        raise_weight(spread, i, weight_on_skin(rig, &bindings[i], joint));
    }

    while (spread->count > 0) {
        const uint32_t particle = spread->waiting[spread->first];
        spread->first = (spread->first + 1) % count;
        spread->count--;
        spread->is_waiting[particle] = false;
        raise_neighbours(spread, particle);
    }

    for (size_t i = 0; i < count; i++) {
        keep_if_heavier(&bindings[i], joint, (float)spread->weights[i]);
    }
}

static void normalize(mw_skin_binding *binding) {
    float sum = 0;
    for (int i = 0; i < MW_BINDING_JOINTS; i++) {
        sum += binding->joint_weights[i];
    }
    for (int i = 0; i < MW_BINDING_JOINTS && sum > 0; i++) {
        binding->joint_weights[i] /= sum;
    }
}

mw_status mw_cloth_weigh_joints(const mw_cloth *cloth, const mw_rig *rig, double blend,
                                mw_skin_binding *bindings) {
    joint_spread spread = {.fabric = &cloth->fabric,
                           .blend = blend,
                           .weights = calloc(cloth->count, sizeof(double)),
                           .waiting = calloc(cloth->count, sizeof(uint32_t)),
                           .is_waiting = calloc(cloth->count, sizeof(bool))};
    mw_status status = MW_OK;
    if (spread.weights && spread.waiting && spread.is_waiting) {
        for (int joint = 0; joint < rig->joint_count; joint++) {
            add_joint(&spread, rig, (uint32_t)joint, bindings);
        }
        for (size_t i = 0; i < cloth->count; i++) {
            normalize(&bindings[i]);
        }
    } else {
        status = MW_OUT_OF_MEMORY(&cloth->context->error);
    }

    free(spread.weights);
    free(spread.waiting);
    free(spread.is_waiting);
    return status;
}

/* The OpenCL back end of a colony. */
#include "systems/colony/state.h"

#include "device/program.h"
#include "systems/terrain/state.h"

static mw_kernel kernel(const char *file, const char *name) {
    return (mw_kernel){file, "", name};
}

static size_t items_for(const mw_colony *colony, size_t count) {
    return mw_divide_up(count, mw_min_size(colony->context->span, ANT_SPAN));
}

static size_t each_ant(const mw_colony *colony) {
    return items_for(colony, (size_t)colony->def.count);
}

/* Without a terrain the kernels do not read these, but they must be given buffers. */
#define TERRAIN_BUFFERS(colony)                                                                    \
    MW_BUFFER(*((colony)->def.terrain ? &(colony)->def.terrain->pages : &(colony)->acts)),         \
        MW_BUFFER(*((colony)->def.terrain ? &(colony)->def.terrain->bricks : &(colony)->acts))

static mw_status mark(mw_colony *colony) {
    return MW_LAUNCH(colony->context, kernel("colony/senses.cl", "mark"), each_ant(colony),
                     MW_CONSTANT(colony->args), MW_BUFFER(colony->ants), MW_BUFFER(colony->senses),
                     MW_BUFFER(colony->marks), MW_BUFFER(colony->scent));
}

static mw_status find_foes(mw_colony *colony, mw_colony *rival) {
    return MW_LAUNCH(colony->context, kernel("colony/senses.cl", "find_foes"), each_ant(colony),
                     MW_CONSTANT(rival->args), MW_BUFFER(rival->ants), MW_BUFFER(rival->marks),
                     MW_VALUE(colony->args.count), MW_BUFFER(colony->ants),
                     MW_BUFFER(colony->senses));
}

static mw_status sense(mw_colony *colony) {
    return MW_LAUNCH(colony->context, kernel("colony/senses.cl", "sense"), each_ant(colony),
                     MW_CONSTANT(colony->args), MW_BUFFER(colony->ants), MW_BUFFER(colony->marks),
                     MW_BUFFER(colony->scent), MW_BUFFER(colony->tallies),
                     MW_BUFFER(colony->senses));
}

static mw_status walk(mw_colony *colony, bool is_new) {
    const cl_int hatches = is_new;
    return MW_LAUNCH(colony->context, kernel("colony/walk.cl", "walk"), each_ant(colony),
                     MW_CONSTANT(colony->args), MW_VALUE(hatches), TERRAIN_BUFFERS(colony),
                     MW_BUFFER(colony->senses), MW_BUFFER(colony->ants),
                     MW_BUFFER(colony->tallies));
}

static mw_status move_larvae(mw_colony *colony) {
    return MW_LAUNCH(colony->context, kernel("colony/larvae.cl", "move_larvae"),
                     items_for(colony, mw_larva_count(colony)), MW_CONSTANT(colony->args),
                     TERRAIN_BUFFERS(colony), MW_BUFFER(colony->ants), MW_BUFFER(colony->tallies),
                     MW_BUFFER(colony->larvae));
}

static mw_status spread(mw_colony *colony, float fraction, float kept) {
    return MW_LAUNCH(colony->context, kernel("colony/scent.cl", "spread"),
                     mw_items_for(colony->context, mw_scent_cells(colony)),
                     MW_VALUE(colony->args.scent), MW_VALUE(fraction), MW_VALUE(kept),
                     MW_BUFFER(colony->scent), MW_BUFFER(colony->next_scent));
}

static mw_status pose_ants(mw_colony *colony, mw_buffer *bones) {
    return MW_LAUNCH(colony->context, kernel("colony/poses.cl", "pose_ants"), each_ant(colony),
                     MW_CONSTANT(colony->args), MW_BUFFER(colony->ants), MW_BUFFER(colony->acts),
                     MW_BUFFER(*bones));
}

static mw_status pose_larvae(mw_colony *colony, mw_buffer *bones) {
    return MW_LAUNCH(colony->context, kernel("colony/larvae.cl", "pose_larvae"),
                     items_for(colony, mw_larva_count(colony) * LARVA_POINTS),
                     MW_CONSTANT(colony->args), MW_BUFFER(colony->larvae), MW_BUFFER(*bones));
}

static mw_status show_scent(mw_colony *colony, size_t stride, mw_buffer *points,
                            mw_buffer *styles) {
    const cl_uint apart = (cl_uint)stride;
    return MW_LAUNCH(colony->context, kernel("colony/senses.cl", "show_scent"),
                     items_for(colony, mw_scent_dots(colony)), MW_CONSTANT(colony->args),
                     MW_VALUE(apart), TERRAIN_BUFFERS(colony), MW_BUFFER(colony->scent),
                     MW_BUFFER(*points), MW_BUFFER(*styles));
}

const mw_colony_backend mw_colony_opencl = {mark,   find_foes, sense,       walk,      move_larvae,
                                            spread, pose_ants, pose_larvae, show_scent};

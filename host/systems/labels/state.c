#include "systems/labels/state.h"

#include "device/buffer.h"

mw_status mw_label_mesher_reserve(mw_label_mesher *mesher) {
    mw_context *context = mesher->context;
    if (mesher->vertex_count == UINT32_MAX || mesher->triangle_count == UINT32_MAX) {
        return MW_FAIL(&context->error, MW_ERROR_MEMORY,
                       "the labels' walls have more triangles than 32-bit indices allow");
    }

    const size_t triangles = mesher->triangle_count;
    MW_TRY(
        mw_buffer_reserve(context, &mesher->positions, 3 * sizeof(float) * mesher->vertex_count));
    MW_TRY(mw_buffer_reserve(context, &mesher->indices, 3 * sizeof(uint32_t) * triangles));
    return mw_buffer_reserve(context, &mesher->sides, 2 * sizeof(uint32_t) * triangles);
}

/* Meshing labels on the device. */
#include "systems/labels/backends.h"

#include "device/buffer.h"
#include "device/program.h"
#include "device/scan.h"
#include "kernels/labels/args.h"
#include "systems/isosurface/state.h"

static mw_kernel find_kernel(const mw_label_mesher *mesher, const char *name) {
    static const char *const types[] = {"-DLABEL=uchar -DSIGNED_LABEL=char",
                                        "-DLABEL=ushort -DSIGNED_LABEL=short",
                                        "-DLABEL=uint -DSIGNED_LABEL=int"};
    return (mw_kernel){"labels/labels.cl", types[mesher->label_size / 2], name};
}

static mw_walls_args describe(const mw_label_mesher *mesher, mw_label_slab slab) {
    const cl_uint plane_words = (cl_uint)(mesher->plane_pitch / WORD_CELLS);
    mw_walls_args args = {.row_words = (cl_uint)(mesher->row_pitch / WORD_CELLS),
                          .plane_words = plane_words,
                          .words = plane_words * (cl_uint)(slab.planes - 1),
                          .first_meshed_word = slab.first_plane > 0 ? plane_words : 0,
                          .first_plane = (float)slab.first_plane - 0.5f,
                          .spread = (float)mesher->spread,
                          .mirrored = mw_transform_determinant(mesher->def.to_world) < 0};
    for (int i = 0; i < 3 * 4; i++) {
        args.to_world[i] = (float)mesher->def.to_world[i / 4][i % 4];
    }
    return args;
}

static mw_status count_walls(mw_label_mesher *mesher, const mw_walls_args *args) {
    mw_context *context = mesher->context;
    const size_t items = mw_items_for(context, args->words);
    const size_t size = ((size_t)args->words + 1) * sizeof(cl_uint);
    MW_TRY(mw_buffer_reserve(context, &mesher->kinds, size));
    MW_TRY(mw_buffer_reserve(context, &mesher->vertex_starts, size));
    MW_TRY(mw_buffer_reserve(context, &mesher->triangle_starts, size));

    MW_TRY(MW_LAUNCH(context, find_kernel(mesher, "classify_cells"), items, MW_VALUE(*args),
                     MW_BUFFER(mesher->labels), MW_BUFFER(mesher->kinds)));
    MW_TRY(MW_LAUNCH(context, find_kernel(mesher, "count_walls"), items, MW_VALUE(*args),
                     MW_BUFFER(mesher->labels), MW_BUFFER(mesher->kinds),
                     MW_BUFFER(mesher->vertex_starts), MW_BUFFER(mesher->triangle_starts)));
    MW_TRY(mw_scan(context, &mesher->vertex_starts, args->words));
    return mw_scan(context, &mesher->triangle_starts, args->words);
}

/* This is the one wait. */
static mw_status read_counts(mw_label_mesher *mesher, const mw_walls_args *args) {
    mw_context *context = mesher->context;
    const size_t size = sizeof(cl_uint);
    MW_TRY(mw_buffer_read_async(context, &mesher->vertex_starts, args->first_meshed_word * size,
                                size, &mesher->repeated_vertices, &mesher->is_counting[0]));
    MW_TRY(mw_buffer_read_async(context, &mesher->vertex_starts, args->words * size, size,
                                &mesher->vertex_count, &mesher->is_counting[1]));
    return mw_buffer_read(context, &mesher->triangle_starts, args->words * size, size,
                          &mesher->triangle_count);
}

mw_status mw_labels_run_kernels(mw_label_mesher *mesher, mw_label_slab slab) {
    mw_context *context = mesher->context;
    const mw_walls_args args = describe(mesher, slab);
    MW_TRY(count_walls(mesher, &args));
    MW_TRY(read_counts(mesher, &args));
    MW_TRY(mw_label_mesher_reserve(mesher));
    return MW_LAUNCH(context, find_kernel(mesher, "emit_walls"), mw_items_for(context, args.words),
                     MW_VALUE(args), MW_BUFFER(mesher->labels), MW_BUFFER(mesher->kinds),
                     MW_BUFFER(mesher->vertex_starts), MW_BUFFER(mesher->triangle_starts),
                     MW_BUFFER(mesher->positions), MW_BUFFER(mesher->indices),
                     MW_BUFFER(mesher->sides));
}

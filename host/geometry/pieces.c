#include "geometry/pieces.h"

#include "base/error.h"
#include "base/rotation.h"
#include "geometry/parts.h"

#include <stdlib.h>

/* Union-find, halving paths as it goes. A piece's root is its first vertex. */
static uint32_t find_root(uint32_t *parents, uint32_t vertex) {
    while (parents[vertex] != vertex) {
        parents[vertex] = parents[parents[vertex]];
        vertex = parents[vertex];
    }
    return vertex;
}

/* Around a vertex that is not on a rim, each neighbour comes next once and last once. */
static void join_triangles(const mw_mesh *part, uint32_t *parents, uint32_t *balances) {
    for (uint32_t vertex = 0; vertex < part->vertex_count; vertex++) {
        parents[vertex] = vertex;
    }

    for (const uint32_t *corners = part->indices;
         corners < part->indices + 3 * part->triangle_count; corners += 3) {
        const uint32_t a = find_root(parents, corners[0]);
        const uint32_t b = find_root(parents, corners[1]);
        const uint32_t c = find_root(parents, corners[2]);
        const uint32_t lower = a < b ? a : b;
        parents[a] = parents[b] = parents[c] = lower < c ? lower : c;

        balances[corners[0]] += corners[1] - corners[2];
        balances[corners[1]] += corners[2] - corners[0];
        balances[corners[2]] += corners[0] - corners[1];
    }
}

/* A vertex's parent comes before it, so it already has its piece's number. */
static void number_pieces(uint32_t *parents, size_t vertex_count, size_t *count) {
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        parents[vertex] =
            parents[vertex] == vertex ? (uint32_t)(*count)++ : parents[parents[vertex]];
    }
}

static void describe_pieces(const mw_mesh *mesh, const uint32_t *balances,
                            const mw_pieces *pieces) {
    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        const mw_mesh_part part = mw_mesh_part_at(mesh, i);
        for (size_t vertex = part.first_vertex; vertex < part.first_vertex + part.vertex_count;
             vertex++) {
            mw_piece *piece = &pieces->items[pieces->of_vertex[vertex]];
            piece->part = i;
            piece->origin = mw_vec_load(mesh->positions + 3 * vertex);
            pieces->is_on_rim[vertex] = balances[vertex] != 0;
            piece->is_open |= pieces->is_on_rim[vertex];
        }
    }
}

static mw_status find_pieces(const mw_mesh *mesh, uint32_t *balances, mw_pieces *pieces,
                             mw_error *error) {
    pieces->of_vertex = calloc(mesh->vertex_count + 1, sizeof *pieces->of_vertex);
    pieces->is_on_rim = calloc(mesh->vertex_count + 1, sizeof *pieces->is_on_rim);
    if (!balances || !pieces->of_vertex || !pieces->is_on_rim) {
        return MW_OUT_OF_MEMORY(error);
    }

    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        const mw_mesh part = mw_mesh_of_part(mesh, i);
        const size_t first = mw_mesh_part_at(mesh, i).first_vertex;
        join_triangles(&part, pieces->of_vertex + first, balances + first);
        number_pieces(pieces->of_vertex + first, part.vertex_count, &pieces->count);
    }

    pieces->items = calloc(pieces->count + 1, sizeof *pieces->items);
    if (!pieces->items) {
        return MW_OUT_OF_MEMORY(error);
    }
    describe_pieces(mesh, balances, pieces);
    mw_pieces_measure(mesh, pieces);
    return MW_OK;
}

mw_status mw_pieces_find(const mw_mesh *mesh, mw_pieces *pieces, mw_error *error) {
    *pieces = (mw_pieces){.items = NULL};
    uint32_t *balances = calloc(mesh->vertex_count + 1, sizeof *balances);
    const mw_status status = find_pieces(mesh, balances, pieces, error);
    free(balances);
    return status;
}

static void measure_part(const mw_mesh *part, const uint32_t *of_vertex, mw_piece *pieces) {
    for (const uint32_t *corners = part->indices;
         corners < part->indices + 3 * part->triangle_count; corners += 3) {
        mw_piece *piece = &pieces[of_vertex[corners[0]]];
        const mw_vec first = mw_vec_load(part->positions + 3 * (size_t)corners[0]);
        const mw_vec normal =
            mw_area_normal(first, mw_vec_load(part->positions + 3 * (size_t)corners[1]),
                           mw_vec_load(part->positions + 3 * (size_t)corners[2]));
        piece->triangle_count++;
        piece->area += mw_length(normal) * 0.5;
        piece->volume += mw_dot(normal, mw_subtract(first, piece->origin)) * (1.0 / 6);
    }
}

void mw_pieces_measure(const mw_mesh *mesh, const mw_pieces *pieces) {
    for (mw_piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
        piece->triangle_count = 0;
        piece->area = piece->volume = 0;
    }
    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        const mw_mesh part = mw_mesh_of_part(mesh, i);
        measure_part(&part, pieces->of_vertex + mw_mesh_part_at(mesh, i).first_vertex,
                     pieces->items);
    }
}

void mw_pieces_release(mw_pieces *pieces) {
    free(pieces->items);
    free(pieces->of_vertex);
    free(pieces->is_on_rim);
}

static bool qualifies(const mw_piece *piece, mw_piece_filter filter) {
    if (piece->is_open) {
        return sqrt(pow(piece->area, 3) / (36 * MW_PI)) >= filter.min_volume;
    }
    return fabs(piece->volume) >= filter.min_volume && !(filter.largest && piece->volume < 0);
}

/* Leaves no triangles to the pieces that are not wanted. */
static void empty_unwanted(const mw_pieces *pieces, mw_piece_filter filter) {
    mw_piece *largest = NULL;
    for (mw_piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
        const bool has_rival = filter.largest && largest && largest->part == piece->part;
        if (!qualifies(piece, filter) ||
            (has_rival && piece->triangle_count <= largest->triangle_count)) {
            piece->triangle_count = 0;
            continue;
        }
        if (has_rival) {
            largest->triangle_count = 0;
        }
        largest = piece;
    }
}

/* The caller frees `*kept`, even if this fails. */
static mw_status choose_vertices(const mw_mesh *mesh, mw_piece_filter filter, bool **kept,
                                 mw_error *error) {
    *kept = calloc(mesh->vertex_count + 1, sizeof **kept);
    if (!*kept) {
        return MW_OUT_OF_MEMORY(error);
    }

    mw_pieces pieces;
    const mw_status status = mw_pieces_find(mesh, &pieces, error);
    if (status == MW_OK) {
        empty_unwanted(&pieces, filter);
        for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
            (*kept)[vertex] = pieces.items[pieces.of_vertex[vertex]].triangle_count > 0;
        }
    }
    mw_pieces_release(&pieces);
    return status;
}

static mw_status keep_triangles(mw_mesh *mesh, const bool *kept, mw_error *error) {
    size_t count = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        if (kept[mesh->indices[3 * t]]) {
            mw_mesh_move_triangle(mesh, t, count++);
        }
    }
    mesh->triangle_count = count;
    return mw_mesh_compact(mesh, error);
}

mw_status mw_mesh_filter_pieces(mw_mesh *mesh, mw_piece_filter filter, mw_error *error) {
    mw_parts parts = {.shared = NULL};
    bool *kept = NULL;
    mw_status status = MW_OK;
    if (mesh->sides) {
        MW_TRY_OR_CLEAN_UP(mw_parts_split(mesh, &parts, error));
        MW_TRY_OR_CLEAN_UP(choose_vertices(&parts.mesh, filter, &kept, error));
        status = mw_parts_filter_walls(&parts, kept, mesh, error);
    } else {
        MW_TRY_OR_CLEAN_UP(choose_vertices(mesh, filter, &kept, error));
        status = keep_triangles(mesh, kept, error);
    }

clean_up:
    free(kept);
    mw_parts_release(&parts);
    return status;
}

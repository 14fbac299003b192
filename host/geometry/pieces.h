/* The connected pieces of a mesh. */
#ifndef MW_GEOMETRY_PIECES_H
#define MW_GEOMETRY_PIECES_H

#include "base/vector.h"
#include "geometry/mesh.h"

typedef struct mw_piece {
    size_t part, triangle_count;
    bool is_open;
    mw_vec origin; /* Where one of its vertices was when the pieces were found. */
    double area;
    double volume; /* Negative for a cavity. If it is open, that of its cone to `origin`. */
} mw_piece;

/* They are in the order of their first vertices. */
typedef struct mw_pieces {
    mw_piece *items;
    size_t count;
    uint32_t *of_vertex;
    bool *is_on_rim; /* For each vertex. */
} mw_pieces;

/* Finds and measures the pieces of a mesh that is not of walls. Release them even if this fails. */
mw_status mw_pieces_find(const mw_mesh *mesh, mw_pieces *pieces, mw_error *error);

/* Measures them again, after vertices have moved. */
void mw_pieces_measure(const mw_mesh *mesh, const mw_pieces *pieces);

void mw_pieces_release(mw_pieces *pieces);

/* Which pieces to keep: of a mesh, or of each region of walls. */
typedef struct mw_piece_filter {
    double min_volume; /* A cavity counts by its size, and an open piece as a ball of its area. */
    bool largest;      /* Only the one with the most triangles that is not a cavity. */
} mw_piece_filter;

mw_status mw_mesh_filter_pieces(mw_mesh *mesh, mw_piece_filter filter, mw_error *error);

#endif

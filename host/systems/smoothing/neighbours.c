#include "systems/smoothing/neighbours.h"

#include "device/buffer.h"
#include "systems/smoothing/smoothing.h"

#include <stdlib.h>
#include <string.h>

/* No vertex of the walls between labels has a longer list. */
enum {
    LONGEST_LIST = 32 * MW_SEAM_WEIGHT
};

typedef struct lists {
    uint32_t *starts, *nexts, *lasts;
} lists;

/* A counting sort. The counts lie two places up, so that filling moves them into place. */
static void list_triangles(const mw_mesh *mesh, lists out) {
    const uint32_t *end = mesh->indices + 3 * mesh->triangle_count;
    memset(out.starts, 0, (mesh->vertex_count + 2) * sizeof *out.starts);
    for (const uint32_t *index = mesh->indices; index < end; index++) {
        out.starts[(size_t)*index + 2]++;
    }
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        out.starts[vertex + 2] += out.starts[vertex + 1];
    }

    for (const uint32_t *corners = mesh->indices; corners < end; corners += 3) {
        for (int i = 0; i < 3; i++) {
            const uint32_t place = out.starts[(size_t)corners[i] + 1]++;
            out.nexts[place] = corners[(i + 1) % 3];
            out.lasts[place] = corners[(i + 2) % 3];
        }
    }
}

/* In a closed fan, each neighbour comes next once and last once. A vertex whose fan is open becomes
 * its own neighbour. */
static void pin_rims(const mw_mesh *mesh, lists all) {
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        uint32_t balance = 0;
        for (uint32_t i = all.starts[vertex]; i < all.starts[vertex + 1]; i++) {
            balance += all.nexts[i] - all.lasts[i];
        }
        for (uint32_t i = all.starts[vertex]; i < all.starts[vertex + 1] && balance != 0; i++) {
            all.nexts[i] = all.lasts[i] = vertex;
        }
    }
}

/* Lists each neighbour once, and more often if its edge has over two triangles. Returns 0 if no
 * edge has. */
static uint32_t weigh_seams(lists fans, size_t vertex, uint32_t list[LONGEST_LIST]) {
    const uint32_t *nexts = fans.nexts + fans.starts[vertex];
    const uint32_t *lasts = fans.lasts + fans.starts[vertex];
    const uint32_t count = fans.starts[vertex + 1] - fans.starts[vertex];
    uint32_t length = 0;
    bool has_seam = false;
    for (uint32_t i = 0; i < 2 * count && length + MW_SEAM_WEIGHT <= LONGEST_LIST; i++) {
        const uint32_t neighbour = (i % 2 ? lasts : nexts)[i / 2];
        int earlier = 0;
        for (uint32_t k = 0; k < i / 2; k++) {
            earlier += (nexts[k] == neighbour) + (lasts[k] == neighbour);
        }

        has_seam |= earlier == 2;
        for (int copies = earlier == 2 ? MW_SEAM_WEIGHT - 1 : earlier == 0; copies > 0; copies--) {
            list[length++] = neighbour;
        }
    }
    return has_seam ? length : 0;
}

/* Returns the length of all the lists. It only counts them if `out` has no arrays. */
static size_t list_walls(const mw_mesh *mesh, lists fans, lists out) {
    size_t total = 0;
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        uint32_t list[LONGEST_LIST];
        const uint32_t first = fans.starts[vertex];
        const uint32_t weighed = weigh_seams(fans, vertex, list);
        const uint32_t length = weighed ? weighed : fans.starts[vertex + 1] - first;
        if (out.starts) {
            memcpy(out.nexts + total, weighed ? list : fans.nexts + first, length * sizeof *list);
            memcpy(out.lasts + total, weighed ? list : fans.lasts + first, length * sizeof *list);
            out.starts[vertex] = (uint32_t)total;
            out.starts[vertex + 1] = (uint32_t)total + length;
        }
        total += length;
    }
    return total;
}

static mw_status map_new(mw_context *context, mw_buffer *buffer, size_t count, uint32_t **mapped) {
    MW_TRY(mw_buffer_reserve(context, buffer, count * sizeof **mapped));
    return mw_buffer_map(context, buffer, 0, count * sizeof **mapped, MW_ACCESS_WRITE,
                         (void **)mapped);
}

mw_status mw_neighbours_upload(mw_context *context, const mw_mesh *mesh,
                               mw_neighbours *neighbours) {
    size_t total = 3 * mesh->triangle_count;
    lists fans = {.starts = NULL};
    lists out = {.starts = NULL};
    if (mesh->sides) {
        fans.starts = malloc((mesh->vertex_count + 2 + 2 * total) * sizeof *fans.starts);
        if (!fans.starts) {
            return MW_OUT_OF_MEMORY(&context->error);
        }
        fans.nexts = fans.starts + mesh->vertex_count + 2;
        fans.lasts = fans.nexts + total;
        list_triangles(mesh, fans);
        total = list_walls(mesh, fans, out);
    }

    mw_status status = MW_OK;
    MW_TRY_OR_CLEAN_UP(map_new(context, &neighbours->starts, mesh->vertex_count + 2, &out.starts));
    MW_TRY_OR_CLEAN_UP(map_new(context, &neighbours->nexts, total, &out.nexts));
    MW_TRY_OR_CLEAN_UP(map_new(context, &neighbours->lasts, total, &out.lasts));
    if (mesh->sides) {
        list_walls(mesh, fans, out);
    } else {
        list_triangles(mesh, out);
        pin_rims(mesh, out);
    }

clean_up:
    free(fans.starts);
    status = mw_first_failure(status, mw_buffer_unmap(context, &neighbours->starts, out.starts));
    status = mw_first_failure(status, mw_buffer_unmap(context, &neighbours->nexts, out.nexts));
    return mw_first_failure(status, mw_buffer_unmap(context, &neighbours->lasts, out.lasts));
}

void mw_neighbours_release(mw_context *context, mw_neighbours *neighbours) {
    mw_buffer_release(context, &neighbours->starts);
    mw_buffer_release(context, &neighbours->nexts);
    mw_buffer_release(context, &neighbours->lasts);
}

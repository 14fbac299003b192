#include "io/volume_to_mesh/labels.h"

#include "geometry/normals.h"
#include "geometry/parts.h"
#include "io/parallel.h"
#include "io/volume_to_mesh/edits.h"
#include "io/volume_to_mesh/walls.h"
#include "io/volumes/label_table.h"
#include "io/volumes/samples.h"
#include "systems/isosurface/plane_shifts.h"

#include <stdlib.h>
#include <string.h>

typedef struct ranked_region {
    mw_region region;
    uint32_t number; /* In the walls, before they were sorted. */
} ranked_region;

static bool is_layer_used(const mw_volume *volume, int layer) {
    const mw_segment *segments = volume->segments.items;
    for (size_t i = 0; i < volume->segments.count; i++) {
        if (segments[i].layer == layer) {
            return true;
        }
    }
    return false;
}

static mw_status shift_planes(mw_context *context, const mw_volume *volume, mw_mesh *walls) {
    const mw_isosurface_def def = mw_volume_surface_def(volume);
    mw_plane_shifts shifts = {.planes = 0};
    const mw_status status =
        mw_plane_shifts_set(context, &def, (const double *)volume->plane_offsets, &shifts);
    if (status == MW_OK) {
        mw_plane_shifts_apply_on_host(&shifts, walls->vertex_count, walls->positions, NULL);
    }
    mw_plane_shifts_release(context, &shifts);
    return status;
}

static mw_status make_layer(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                            mw_label_walls *walls) {
    MW_TRY(mw_label_walls_extract(walls, context, volume, job));
    MW_TRY(shift_planes(context, volume, &walls->mesh));
    return mw_job_edit(job, context, volume, &walls->mesh);
}

/* Layers overlap, so each is edited alone. */
static mw_status make_layers(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                             mw_label_walls *walls) {
    const bool takes_all = volume->segments.count > 0 && volume->options.frame < 0;
    mw_status status = make_layer(context, volume, job, walls);
    for (int frame = 1; takes_all && frame < volume->frames && status == MW_OK; frame++) {
        if (!is_layer_used(volume, frame)) {
            continue;
        }
        mw_label_walls layer = {.slabs = 0};
        volume->frame = frame;
        status = make_layer(context, volume, job, &layer);
        if (status == MW_OK) {
            status = mw_label_walls_append(walls, &layer, &context->error);
        }
        mw_label_walls_release(&layer);
    }
    return status;
}

static int compare_regions(const void *first, const void *second) {
    const ranked_region *a = first;
    const ranked_region *b = second;
    const int order = mw_label_compare(a->region.label, b->region.label);
    return order != 0 ? order : (a->number > b->number) - (a->number < b->number);
}

/* Renumbers the regions in the order of their labels. */
static mw_status sort_regions(mw_label_walls *walls, mw_error *error) {
    mw_region *regions = walls->regions.items;
    const size_t count = walls->regions.count;
    ranked_region *ranked = calloc(count, sizeof *ranked);
    uint32_t *numbers = calloc(count + 1, sizeof *numbers);
    if (!ranked || !numbers) {
        free(ranked);
        free(numbers);
        return MW_OUT_OF_MEMORY(error);
    }

    for (uint32_t i = 0; i < count; i++) {
        ranked[i] = (ranked_region){regions[i], i + 1};
    }
    qsort(ranked, count, sizeof *ranked, compare_regions);
    for (uint32_t i = 0; i < count; i++) {
        regions[i] = ranked[i].region;
        numbers[ranked[i].number] = i + 1;
    }
    for (size_t i = 0; i < 2 * walls->mesh.triangle_count; i++) {
        walls->mesh.sides[i] = numbers[walls->mesh.sides[i]];
    }

    free(ranked);
    free(numbers);
    return MW_OK;
}

static bool has_label_within(const mw_list *regions, const mw_label range[2]) {
    const mw_region *all = regions->items;
    for (size_t i = 0; i < regions->count; i++) {
        if (mw_label_compare(range[0], all[i].label) <= 0 &&
            mw_label_compare(all[i].label, range[1]) <= 0) {
            return true;
        }
    }
    return false;
}

/* Atlases skip numbers, so a range is missed only if it has no label at all. */
static void warn_of_missing(const mw_mesher_job *job, const mw_volume *volume,
                            const mw_list *regions) {
    for (int i = 0; i < volume->chosen.count; i++) {
        const mw_label *range = volume->chosen.ranges[i];
        if (has_label_within(regions, range)) {
            continue;
        }
        if (mw_label_compare(range[0], range[1]) == 0) {
            mw_job_warn(job, volume, "no sample has the label %s", mw_label_text(range[0]).text);
        } else {
            mw_job_warn(job, volume, "no sample has a label from %s to %s",
                        mw_label_text(range[0]).text, mw_label_text(range[1]).text);
        }
    }
}

/* Steps of the golden ratio keep the hues of nearby labels apart. */
static void choose_color(mw_label label, float color[3]) {
    const double hue = (double)(label.bits * UINT64_C(0x9e3779b97f4a7c15) >> 40) / (1 << 24);
    const double brightness = 0.95 - 0.1 * (double)(label.bits % 3);
    for (int i = 0; i < 3; i++) {
        const double away = fabs(fmod(hue + 1.5 - i / 3.0, 1) - 0.5);
        color[i] = (float)(brightness * (1 - 0.55 * mw_clamp(6 * away - 1, 0, 1)));
    }
}

static mw_part_identity identify(const mw_region *region) {
    mw_part_identity identity;
    snprintf(identity.label, sizeof identity.label, "%.23s", mw_label_text(region->label).text);
    snprintf(identity.name, sizeof identity.name, "label_%s", identity.label);
    choose_color(region->label, identity.color);

    const mw_segment *segment = region->segment;
    if (segment && segment->name[0]) {
        snprintf(identity.name, sizeof identity.name, "%s", segment->name);
    }
    if (segment && segment->color[0] >= 0) {
        memcpy(identity.color, segment->color, sizeof identity.color);
    }
    return identity;
}

static mw_status find_normals(void *mesh, size_t index, bool is_caller, mw_error *error) {
    (void)is_caller;
    (void)error;
    const mw_mesh part = mw_mesh_of_part(mesh, index);
    mw_mesh_find_normals(&part);
    return MW_OK;
}

static mw_status make_parts(const mw_label_walls *walls, mw_label_mesh *labels, mw_error *error) {
    mw_parts parts;
    const mw_status status = mw_parts_split(&walls->mesh, &parts, error);
    mw_mesh *mesh = &labels->mesh;
    *mesh = parts.mesh;
    free(parts.shared);
    MW_TRY(status);

    labels->identities = calloc(mesh->part_count, sizeof *labels->identities);
    if (!labels->identities) {
        return MW_OUT_OF_MEMORY(error);
    }
    size_t count = 0;
    for (size_t i = 0; i < mesh->part_count; i++) {
        if (mesh->parts[i].triangle_count > 0) {
            labels->identities[count] = identify((const mw_region *)walls->regions.items + i);
            mesh->parts[count] = mesh->parts[i];
            mesh->parts[count].identity = &labels->identities[count];
            count++;
        }
    }
    mesh->part_count = count;
    return mw_run_tasks(count, find_normals, mesh, error);
}

static mw_status mesh_labels(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                             mw_label_walls *walls, mw_label_mesh *labels) {
    mw_error *error = &context->error;
    MW_TRY(make_layers(context, volume, job, walls));
    if (walls->regions.count == 0) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "%s: no sample has %s%.200s", volume->path,
                       volume->chosen.is_all ? "a label but 0" : "one of the labels ",
                       volume->chosen.is_all ? "" : volume->options.labels);
    }
    warn_of_missing(job, volume, &walls->regions);

    MW_TRY(mw_job_check_left(job, &walls->mesh, error));
    MW_TRY(sort_regions(walls, error));
    MW_TRY(make_parts(walls, labels, error));

    const size_t lost = walls->regions.count - labels->mesh.part_count;
    if (lost > 0) {
        mw_job_warn(job, volume, "--min-volume leaves nothing of %s of its labels",
                    mw_grouped(lost).text);
    }
    return MW_OK;
}

mw_status mw_mesh_labels(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                         mw_label_mesh *labels) {
    mw_label_walls walls = {.slabs = 0};
    *labels = (mw_label_mesh){.identities = NULL};
    const mw_status status = mesh_labels(context, volume, job, &walls, labels);
    labels->slabs = walls.slabs;
    labels->extract_ms = walls.extract_ms;

    mw_label_walls_release(&walls);
    return status;
}

void mw_label_mesh_release(mw_label_mesh *labels) {
    mw_mesh_free(&labels->mesh);
    free(labels->identities);
    labels->identities = NULL;
}

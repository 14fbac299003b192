#include "io/meshes/three_mf.h"

#include "io/meshes/encode.h"
#include "io/zip_writer.h"

#include <math.h>
#include <stb_sprintf.h>

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define PACKAGE "http://schemas.openxmlformats.org/package/2006/"
#define MODEL "3D/3dmodel.model"

static const char content_types[] =
    XML "<Types xmlns=\"" PACKAGE "content-types\">"
        "<Default Extension=\"rels\" "
        "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
        "<Default Extension=\"model\" "
        "ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/></Types>\n";

static const char relationships[] = XML
    "<Relationships xmlns=\"" PACKAGE "relationships\">"
    "<Relationship Id=\"model\" Target=\"/" MODEL
    "\" Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/></Relationships>\n";

/* The materials are resource 1, and the objects follow. */
enum {
    FIRST_OBJECT = 2
};

static void print(mw_zip_writer *zip, const char *format, ...) MW_PRINTF(2);

static void print(mw_zip_writer *zip, const char *format, ...) {
    char text[512];
    va_list values;
    va_start(values, format);
    stbsp_vsnprintf(text, sizeof text, format, values);
    va_end(values);
    mw_zip_write(zip, text, strlen(text));
}

static void put_name(mw_zip_writer *zip, const char *name) {
    print(zip, " name=\"");
    for (const char *c = name; *c; c++) {
        if (strchr("&<>\"", *c)) {
            print(zip, "&#%d;", *c);
        } else {
            mw_zip_write(zip, c, 1);
        }
    }
    print(zip, "\"");
}

/* Returns the format's name for the nearest unit that it has. It takes no unit for millimetres. */
static const char *choose_unit(mw_unit unit, double *scale) {
    static const char *const names[] = {[MW_UNIT_NONE] = "millimeter",
                                        [MW_UNIT_M] = "meter",
                                        [MW_UNIT_CM] = "centimeter",
                                        [MW_UNIT_MM] = "millimeter",
                                        [MW_UNIT_UM] = "micron",
                                        [MW_UNIT_INCH] = "inch",
                                        [MW_UNIT_KM] = NULL};
    mw_unit stated = unit;
    if (!names[unit]) {
        stated = mw_unit_metres(unit) > 1 ? MW_UNIT_M : MW_UNIT_UM;
    }
    *scale = mw_unit_metres(unit) / mw_unit_metres(stated);
    return names[stated];
}

static void put_materials(mw_zip_writer *zip, const mw_mesh *mesh) {
    print(zip, "<basematerials id=\"1\">\n");
    for (size_t i = 0; i < mesh->part_count; i++) {
        const float *color = mesh->parts[i].identity->color;
        print(zip, "<base");
        put_name(zip, mesh->parts[i].identity->name);
        print(zip, " displaycolor=\"#%02X%02X%02X\"/>\n", (unsigned)lroundf(255 * color[0]),
              (unsigned)lroundf(255 * color[1]), (unsigned)lroundf(255 * color[2]));
    }
    print(zip, "</basematerials>\n");
}

static void put_mesh(mw_zip_writer *zip, const mw_mesh *part, double scale) {
    char batch[MW_LONGEST_RECORD * MW_MESH_BATCH];
    const size_t count = part->vertex_count + part->triangle_count;
    char *out = batch + stbsp_sprintf(batch, "<mesh><vertices>\n");
    for (size_t i = 0; i < count; i++) {
        if (i < part->vertex_count) {
            const float *p = part->positions + 3 * i;
            out += stbsp_sprintf(out, "<vertex x=\"%.9g\" y=\"%.9g\" z=\"%.9g\"/>\n", scale * p[0],
                                 scale * p[1], scale * p[2]);
        } else {
            const uint32_t *v = part->indices + 3 * (i - part->vertex_count);
            out += stbsp_sprintf(out, "%s<triangle v1=\"%u\" v2=\"%u\" v3=\"%u\"/>\n",
                                 i == part->vertex_count ? "</vertices><triangles>\n" : "", v[0],
                                 v[1], v[2]);
        }

        if ((i + 1) % MW_MESH_BATCH == 0 || i + 1 == count) {
            mw_zip_write(zip, batch, (size_t)(out - batch));
            mw_mesh_tick(part, (double)i / (double)count);
            out = batch;
        }
    }
    print(zip, "</triangles></mesh>");
}

static void put_model(mw_zip_writer *zip, const mw_mesh *mesh) {
    double scale = 1;
    print(zip,
          XML "<model unit=\"%s\" xml:lang=\"en-US\" "
              "xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
              "<metadata name=\"Application\">Marchwind</metadata>\n<resources>\n",
          choose_unit(mesh->coordinates.unit, &scale));
    if (mesh->parts) {
        put_materials(zip, mesh);
    }

    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        const mw_mesh part = mw_mesh_of_part(mesh, i);
        print(zip, "<object id=\"%zu\" type=\"model\"", FIRST_OBJECT + i);
        if (mesh->parts) {
            put_name(zip, mesh->parts[i].identity->name);
            print(zip, " pid=\"1\" pindex=\"%zu\"", i);
        }
        print(zip, ">");
        put_mesh(zip, &part, scale);
        print(zip, "</object>\n");
    }

    print(zip, "</resources>\n<build>\n");
    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        print(zip, "<item objectid=\"%zu\"/>\n", FIRST_OBJECT + i);
    }
    print(zip, "</build>\n</model>\n");
}

mw_status mw_write_3mf(mw_output *output, const mw_mesh *mesh, mw_error *error) {
    if (mesh->triangle_count == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s: the mesh is empty, which 3MF cannot hold",
                       output->name);
    }

    mw_zip_writer *zip = NULL;
    MW_TRY(mw_zip_writer_open(output, &zip, error));
    mw_zip_begin_entry(zip, "[Content_Types].xml");
    mw_zip_write(zip, content_types, strlen(content_types));
    mw_zip_begin_entry(zip, "_rels/.rels");
    mw_zip_write(zip, relationships, strlen(relationships));
    mw_zip_begin_entry(zip, MODEL);
    put_model(zip, mesh);
    return mw_zip_writer_close(zip, error);
}

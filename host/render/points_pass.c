#include "render/points_pass.h"

#include "render/sharing.h"

enum {
    MOST_RIBBONS = 200 /* More trails are lines. */
};

static const void *plane_at(const mw_geometry *geometry, size_t plane) {
    return (const void *)(plane * geometry->plane_stride * sizeof(GLuint));
}

void mw_draw_points(GLuint program, const mw_geometry *geometry, const mw_points_look *look) {
    glUseProgram(program);
    glUniform3fv(glGetUniformLocation(program, "origin"), 1, geometry->origin);
    glUniform1f(glGetUniformLocation(program, "fade_at"), look->fade_at);
    glUniform1i(glGetUniformLocation(program, "additive"), look->additive);

    glBindBuffer(GL_ARRAY_BUFFER, mw_sharing_name(geometry->points));
    for (GLuint plane = 0; plane < MW_POINT_ID; plane++) {
        glVertexAttribPointer(plane, 1, GL_FLOAT, GL_FALSE, 0, plane_at(geometry, plane));
    }
    glVertexAttribIPointer(MW_POINT_ID, 1, GL_UNSIGNED_INT, 0, plane_at(geometry, MW_POINT_ID));
    glBindBuffer(GL_ARRAY_BUFFER, mw_sharing_name(geometry->looks));
    glVertexAttribPointer(MW_POINT_PLANES + MW_LOOK_COLOR, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0,
                          plane_at(geometry, MW_LOOK_COLOR));
    glVertexAttribPointer(MW_POINT_PLANES + MW_LOOK_SIZE, 1, GL_FLOAT, GL_FALSE, 0,
                          plane_at(geometry, MW_LOOK_SIZE));
    for (GLuint attribute = 0; attribute < MW_POINT_PLANES + MW_LOOK_PLANES; attribute++) {
        glEnableVertexAttribArray(attribute);
    }

    if (geometry->order) {
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mw_sharing_name(geometry->order));
        glDrawElements(GL_POINTS, (GLsizei)geometry->vertex_count, GL_UNSIGNED_INT, NULL);
    } else {
        glDrawArrays(GL_POINTS, 0, (GLsizei)geometry->vertex_count);
    }
}

void mw_draw_trails(GLuint program, const mw_trails_look *look) {
    const int steps = look->count * (look->filled - 1);
    const int pieces = look->count > MOST_RIBBONS ? 0 : look->count * look->slots > 20000 ? 1 : 4;
    const char *const names[] = {"count", "stride", "slots", "newest", "filled", "pieces"};
    const int values[] = {look->count,  look->stride, look->slots,
                          look->newest, look->filled, pieces};
    glUseProgram(program);
    for (size_t i = 0; i < MW_COUNT(names); i++) {
        glUniform1i(glGetUniformLocation(program, names[i]), values[i]);
    }
    glUniform3fv(glGetUniformLocation(program, "origin"), 1, look->origin);
    glUniform1f(glGetUniformLocation(program, "depth"), look->depth);
    glUniform1f(glGetUniformLocation(program, "width"), look->width);

    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, mw_sharing_name(look->ring));
    glDrawArrays(pieces > 0 ? GL_TRIANGLES : GL_LINES, 0, steps * (pieces > 0 ? 6 * pieces : 2));
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, 0);
}

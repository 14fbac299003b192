#include "render/points_pass.h"

#include "render/sharing.h"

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

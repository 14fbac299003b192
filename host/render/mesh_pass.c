#include "render/mesh_pass.h"

#include "render/gl.h"
#include "render/images.h"
#include "render/shaders.h"
#include "render/sharing.h"

static void bind_attribute(GLuint attribute, const mw_buffer *buffer, int width, GLenum type) {
    if (buffer) {
        glBindBuffer(GL_ARRAY_BUFFER, mw_sharing_name(buffer));
        glVertexAttribPointer(attribute, width, type, GL_TRUE, 0, NULL);
        glEnableVertexAttribArray(attribute);
    }
}

void mw_bind_mesh(GLuint program, const mw_geometry *geometry, const mw_appearance *appearance) {
    float model_to_world[16];
    mw_pose_matrix(geometry->pose ? geometry->pose : &MW_POSE_IDENTITY, model_to_world);
    glUniformMatrix4fv(glGetUniformLocation(program, "model_to_world"), 1, GL_FALSE,
                       model_to_world);
    if (appearance->closed) {
        glEnable(GL_CULL_FACE);
    } else {
        glDisable(GL_CULL_FACE);
    }

    bind_attribute(0, geometry->positions, 3, GL_FLOAT);
    bind_attribute(1, geometry->normals, 3, GL_FLOAT);
    bind_attribute(2, geometry->uvs, 2, GL_FLOAT);
    glVertexAttrib4f(3, 1, 1, 1, 1);
    bind_attribute(3, geometry->colors, 4, GL_UNSIGNED_BYTE);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mw_sharing_name(geometry->indices));
}

unsigned mw_mesh_traits(const mw_appearance *appearance) {
    bool has_image = appearance->cloth.pattern == MW_PATTERN_IMAGE;
    for (int i = 0; i < appearance->material_count; i++) {
        has_image = has_image || appearance->materials[i].image;
    }
    return (appearance->materials ? MW_TRAIT_MODEL : 0u) |
           (appearance->cloth.is_cloth ? MW_TRAIT_CLOTH : 0u) | (has_image ? MW_TRAIT_IMAGE : 0u);
}

static void set_uniforms(GLuint program, const mw_geometry *geometry,
                         const mw_appearance *appearance) {
    const bool is_matt = appearance->is_thin || (appearance->materials && !appearance->is_glossy);
    glUniform3fv(glGetUniformLocation(program, "accent"), 1, appearance->cloth.accent);
    glUniform2iv(glGetUniformLocation(program, "grid"), 1, appearance->cloth.grid);
    glUniform1f(glGetUniformLocation(program, "gloss"), is_matt ? 0.12f : 0.6f);

    glUniform1i(glGetUniformLocation(program, "creased"), appearance->creased);
    glUniform1i(glGetUniformLocation(program, "thin"), appearance->is_thin);
    glUniform1i(glGetUniformLocation(program, "has_uvs"), geometry->uvs != NULL);
}

/* Draws triangles in batches, since a draw call's count is a 32-bit int. */
static void draw_range(size_t first, size_t end) {
    for (const size_t most = (size_t)1 << 26; first < end; first += most) {
        glDrawElements(GL_TRIANGLES, (GLsizei)(3 * mw_min_size(end - first, most)), GL_UNSIGNED_INT,
                       (const void *)(3 * first * sizeof(GLuint)));
    }
}

mw_status mw_draw_mesh(GLuint program, const mw_geometry *geometry, const mw_appearance *appearance,
                       mw_list *textures, mw_error *error) {
    const mw_material whole = {
        {1, 1, 1},
        appearance->cloth.pattern == MW_PATTERN_IMAGE ? appearance->cloth.image : NULL,
        0,
        geometry->triangle_count};
    const size_t copies = appearance->materials ? appearance->copies : 1;
    set_uniforms(program, geometry, appearance);

    for (int i = 0; i < (appearance->materials ? appearance->material_count : 1); i++) {
        const mw_material *own = appearance->materials ? &appearance->materials[i] : &whole;
        if (own->image) {
            MW_TRY(mw_bind_image(textures, own->image, error));
        }
        glUniform1i(glGetUniformLocation(program, "pattern"),
                    own->image ? MW_PATTERN_IMAGE : (GLint)appearance->cloth.pattern);
        glUniform3f(glGetUniformLocation(program, "color"), appearance->color[0] * own->color[0],
                    appearance->color[1] * own->color[1], appearance->color[2] * own->color[2]);
        draw_range(copies * own->first_triangle,
                   copies * (own->first_triangle + own->triangle_count));
    }
    return MW_OK;
}

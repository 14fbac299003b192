#include "render/lab_pass.h"

typedef struct texture {
    uint32_t checksum;
    GLuint name;
    bool used;
} texture;

mw_status mw_bind_image(mw_list *textures, const mw_image *image, mw_error *error) {
    for (size_t i = 0; i < textures->count; i++) {
        texture *known = (texture *)textures->items + i;
        if (known->checksum == image->checksum) {
            known->used = true;
            glBindTexture(GL_TEXTURE_2D, known->name);
            return MW_OK;
        }
    }

    MW_TRY(mw_list_append(textures, &(texture){image->checksum, 0, true}, sizeof(texture), error));
    texture *made = (texture *)textures->items + textures->count - 1;
    glGenTextures(1, &made->name);
    glBindTexture(GL_TEXTURE_2D, made->name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image->width, image->height, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, image->pixels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    return MW_OK;
}

void mw_drop_unused_images(mw_list *textures) {
    texture *items = textures->items;
    size_t kept = 0;
    for (size_t i = 0; i < textures->count; i++) {
        if (items[i].used) {
            items[kept++] = (texture){items[i].checksum, items[i].name, false};
        } else {
            glDeleteTextures(1, &items[i].name);
        }
    }
    textures->count = kept;
}

static void draw_marks(GLuint program, const mw_list *marks, GLenum mode) {
    if (marks->count > 0) {
        glUniform1i(glGetUniformLocation(program, "dots"), mode == GL_POINTS);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(marks->count * sizeof(mw_mark)), marks->items,
                     GL_STREAM_DRAW);
        glDrawArrays(mode, 0, (GLsizei)marks->count);
    }
}

void mw_draw_sketch(GLuint program, GLuint buffer, const mw_sketch *sketch) {
    glUseProgram(program);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glDepthMask(GL_FALSE);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof(mw_mark), NULL);
    glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(mw_mark),
                          (const void *)offsetof(mw_mark, color));
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);

    draw_marks(program, &sketch->lines, GL_LINES);
    draw_marks(program, &sketch->dots, GL_POINTS);
    glDisableVertexAttribArray(0);
    glDisableVertexAttribArray(1);
    glDepthMask(GL_TRUE);
}

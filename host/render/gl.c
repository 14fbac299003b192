#include "render/gl.h"

#include "compute/embedded.h"

extern const mw_embedded_file mw_shader_files[];

mw_status mw_gl_load(GLADloadfunc find_function, mw_error *error) {
    const int version = gladLoadGL(find_function);
    if (version < GLAD_MAKE_VERSION(4, 1)) {
        return MW_FAIL(error, MW_ERROR_DEVICE,
                       "drawing needs OpenGL 4.1, and this driver has %d.%d",
                       GLAD_VERSION_MAJOR(version), GLAD_VERSION_MINOR(version));
    }
    return MW_OK;
}

static mw_status attach_stage(GLuint program, GLenum stage, const char *file, mw_error *error) {
    const char *parts[] = {"#version 410 core\n",
                           stage == GL_VERTEX_SHADER     ? "#define VERTEX\n#define PASSED out\n"
                           : stage == GL_GEOMETRY_SHADER ? "#define GEOMETRY\n"
                                                         : "#define PASSED in\n",
                           mw_embedded_text(mw_shader_files, file)};
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, MW_COUNT(parts), parts, NULL);
    glCompileShader(shader);

    GLint compiled = 0;
    char log[900] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled
               ? MW_OK
               : MW_FAIL(error, MW_ERROR_DEVICE, "OpenGL could not compile %s:\n%s", file, log);
}

mw_status mw_gl_program(const char *file, bool with_geometry, GLuint *program, mw_error *error) {
    *program = glCreateProgram();
    MW_TRY(attach_stage(*program, GL_VERTEX_SHADER, file, error));
    MW_TRY(with_geometry ? attach_stage(*program, GL_GEOMETRY_SHADER, file, error) : MW_OK);
    MW_TRY(attach_stage(*program, GL_FRAGMENT_SHADER, file, error));
    glLinkProgram(*program);

    GLint linked = 0;
    char log[900] = "";
    glGetProgramiv(*program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(*program, sizeof log, NULL, log);
    return linked ? MW_OK
                  : MW_FAIL(error, MW_ERROR_DEVICE, "OpenGL could not link %s:\n%s", file, log);
}

mw_status mw_gl_check(const char *action, mw_error *error) {
    const GLenum first = glGetError();
    for (int i = 0; i < 8 && first != GL_NO_ERROR && glGetError() != GL_NO_ERROR; i++) {
    }

    if (first == GL_OUT_OF_MEMORY) {
        return MW_FAIL(error, MW_ERROR_MEMORY, "OpenGL could not %s: it is out of memory", action);
    }
    return first == GL_NO_ERROR
               ? MW_OK
               : MW_FAIL(error, MW_ERROR_DEVICE, "OpenGL could not %s (error 0x%x)", action, first);
}

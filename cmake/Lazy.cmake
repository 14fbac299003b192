# Loading all of the command's libraries takes half as long as starting OpenCL, and slows that too.
# So on x86-64 Linux it loads those that few runs need when it first calls them.

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux OR NOT CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64
   OR NOT CMAKE_SIZEOF_VOID_P EQUAL 8 OR NOT CMAKE_NM OR NOT CMAKE_OBJDUMP)
  return()
endif()

set(lazy_functions "")

# Lists the functions of a shared library whose names begin with `prefix`.
function(marchwind_load_lazily file prefix)
  if(NOT EXISTS "${file}")
    return()
  endif()
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${file} OUTPUT_VARIABLE header ERROR_QUIET)
  if(NOT header MATCHES "SONAME +([^\n]+)")
    return()
  endif()
  set(soname ${CMAKE_MATCH_1})

  execute_process(COMMAND ${CMAKE_NM} -D --defined-only ${file} OUTPUT_VARIABLE symbols)
  string(REGEX MATCHALL " T ${prefix}[A-Za-z0-9_]*" functions "${symbols}")
  list(REMOVE_DUPLICATES functions)
  list(TRANSFORM functions REPLACE "^ T (.*)" "LAZY(\"${soname}\", \\1)\n")
  string(APPEND lazy_functions ${functions})
  set(lazy_functions ${lazy_functions} PARENT_SCOPE)
  set_property(GLOBAL APPEND PROPERTY MARCHWIND_LAZY_LIBRARIES ${file})
endfunction()

marchwind_load_lazily("${pkgcfg_lib_ASSIMP_assimp}" ai)
marchwind_load_lazily("${pkgcfg_lib_TIFF_tiff}" _?TIFF)
marchwind_load_lazily("${pkgcfg_lib_ZIP_zip}" zip_)
marchwind_load_lazily("${pkgcfg_lib_ZARR_blosc}" blosc_)
marchwind_load_lazily("${pkgcfg_lib_ZARR_zstd}" ZSTD_)
if(MARCHWIND_SERVICE)
  marchwind_load_lazily("${pkgcfg_lib_MICROHTTPD_microhttpd}" MHD_)
endif()
if(MARCHWIND_VIEWER)
  get_target_property(glfw_file glfw LOCATION)
  marchwind_load_lazily("${glfw_file}" glfw)
  marchwind_load_lazily("${OPENGL_egl_LIBRARY}" egl)
  marchwind_load_lazily("${OPENGL_glx_LIBRARY}" glX)
endif()

file(CONFIGURE OUTPUT ${MARCHWIND_GENERATED}/lazy_functions.h CONTENT "${lazy_functions}")
target_sources(marchwind_command PRIVATE host/base/platform/posix/lazy_x86_64.c)
target_link_libraries(marchwind_command PRIVATE ${CMAKE_DL_LIBS})
target_link_options(marchwind_command PRIVATE LINKER:--as-needed)
target_compile_definitions(marchwind_command PRIVATE MARCHWIND_LAZY)

# The libraries above libmarchwind, and the command.

# Files and scenes.
add_library(marchwind_scene STATIC)
marchwind_folders(marchwind_scene io scene EXCEPT io/missing/ io/meshes/assimp_files.c io/meshes/import.c
                  io/volumes/tiff/ io/volumes/zarr/codecs.c io/xml_parse.c io/zip_reader.c)
file(GLOB examples CONFIGURE_DEPENDS examples/*.json examples/*.obj)
marchwind_embed(marchwind_scene mw_example_files FOLDER examples FILES ${examples})
target_include_directories(marchwind_scene SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(marchwind_scene PUBLIC marchwind PkgConfig::JANSSON
                                      PRIVATE marchwind_process PkgConfig::DEFLATE ZLIB::ZLIB
                                              BZip2::BZip2 PNG::PNG)

# Only Debian and its kin package stb as a library. Elsewhere it is compiled from its headers.
if(STB_LIBRARY)
  target_link_libraries(marchwind_scene PRIVATE ${STB_LIBRARY})
else()
  file(CONFIGURE OUTPUT ${MARCHWIND_GENERATED}/stb.c
       CONTENT "#include <stb_image.h>\n#include <stb_sprintf.h>\n")
  add_library(marchwind_stb STATIC ${MARCHWIND_GENERATED}/stb.c)
  target_include_directories(marchwind_stb SYSTEM PRIVATE ${STB_INCLUDE_DIR})
  target_compile_definitions(marchwind_stb PRIVATE STB_IMAGE_IMPLEMENTATION STB_SPRINTF_IMPLEMENTATION)
  target_link_libraries(marchwind_scene PRIVATE marchwind_stb ${MARCHWIND_LIBM})
endif()

# Adds the files that need an optional library. Without it, a file in host/io/missing/ takes
# their place.
function(marchwind_optional_files name is_on library)
  if(is_on)
    list(TRANSFORM ARGN PREPEND host/)
    target_sources(marchwind_scene PRIVATE ${ARGN})
    target_link_libraries(marchwind_scene PRIVATE ${library})
  else()
    target_sources(marchwind_scene PRIVATE host/io/missing/${name}.c)
  endif()
endfunction()
marchwind_optional_files(assimp ${with_assimp} PkgConfig::ASSIMP io/meshes/assimp_files.c
                         io/meshes/import.c)
marchwind_optional_files(tiff ${with_tiff} PkgConfig::TIFF io/volumes/tiff/descriptions.c
                         io/volumes/tiff/hyperstack.c io/volumes/tiff/ome.c io/volumes/tiff/page.c
                         io/volumes/tiff/tiff.c)
marchwind_optional_files(expat ${with_expat} PkgConfig::EXPAT io/xml_parse.c)
marchwind_optional_files(zip ${with_zip} PkgConfig::ZIP io/zip_reader.c)
marchwind_optional_files(zarr ${with_zarr} PkgConfig::ZARR io/volumes/zarr/codecs.c)

# The cases of verify and bench, which the tests use too.
add_library(marchwind_checks STATIC)
marchwind_folders(marchwind_checks apps/verify apps/bench)
target_link_libraries(marchwind_checks PUBLIC marchwind_scene)

# What the programs share: options, messages on the terminal, and compiling side by side.
add_library(marchwind_console STATIC)
marchwind_folders(marchwind_console apps/shared)
target_link_libraries(marchwind_console PUBLIC marchwind_scene marchwind_process)

add_executable(marchwind_command)
foreach(name main bench devices mesh run schema verify)
  target_sources(marchwind_command PRIVATE host/apps/cli/${name}.c)
endforeach()
marchwind_target(marchwind_command)
set_target_properties(marchwind_command PROPERTIES OUTPUT_NAME marchwind)
target_compile_definitions(marchwind_command PRIVATE MARCHWIND_VERSION="${PROJECT_VERSION}")
target_link_libraries(marchwind_command PRIVATE marchwind_console marchwind_checks)

if(with_dicom)
  add_executable(marchwind_dicom host/apps/dicom/main.cpp host/apps/dicom/tags.cpp)
  marchwind_target(marchwind_dicom)
  set_target_properties(marchwind_dicom PROPERTIES OUTPUT_NAME marchwind-dicom)
  target_include_directories(marchwind_dicom SYSTEM PRIVATE ${GDCM_INCLUDE_DIR})
  target_link_libraries(marchwind_dicom PRIVATE marchwind_process ${GDCM_MSFF_LIBRARY}
                                                ${GDCM_DSED_LIBRARY} ${GDCM_Common_LIBRARY})
  add_dependencies(marchwind_command marchwind_dicom)
endif()
if(MARCHWIND_VIEWER)
  include(cmake/Viewer.cmake)
endif()
if(MARCHWIND_SERVICE)
  include(cmake/Service.cmake)
endif()
include(cmake/Lazy.cmake)
if(MARCHWIND_MPI)
  include(cmake/Mpi.cmake)
endif()

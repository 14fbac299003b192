# Labels:
#   slow     left out under the sanitizers, since its time goes into drivers
#   extra    only with `scripts/test --all`, to keep the usual run under 15 minutes
#   input    reads files that users bring; CI runs these under the sanitizers too
#   drivers  only with `scripts/test --drivers`; see drivers/tests.cmake

find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(MARCHWIND_TEST_CACHE ${CMAKE_CURRENT_BINARY_DIR}/cache CACHE PATH "For compiled kernels")

set(environment
  MARCHWIND=$<TARGET_FILE:marchwind_command>
  MARCHWIND_CACHE=${MARCHWIND_TEST_CACHE}/marchwind
  POCL_CACHE_DIR=${MARCHWIND_TEST_CACHE}/pocl
  POCL_WORK_GROUP_SPECIALIZATION=0
  PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support:${PROJECT_SOURCE_DIR}/tools
  PYTHONDONTWRITEBYTECODE=1
  LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt:print_suppressions=0
  # LLVM, inside the drivers, replaces the signal stack that ASan would free.
  # ASan can also misjudge the bounds of their thread-local blocks, and crash in its leak check.
  ASAN_OPTIONS=use_sigaltstack=0:intercept_tls_get_addr=0:exitcode=99
  UBSAN_OPTIONS=exitcode=99)

function(marchwind_test name)
  cmake_parse_arguments(TEST "" "LABEL" "COMMAND;ENVIRONMENT" ${ARGN})
  add_test(NAME ${name} COMMAND ${TEST_COMMAND} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 LABELS "${TEST_LABEL}"
                       ENVIRONMENT "${environment};${TEST_ENVIRONMENT}")
endfunction()

add_library(test_support STATIC support/support.c support/folder.c support/sheets.c
            support/solid.c support/swarm.c)
marchwind_target(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC marchwind_checks marchwind_process PkgConfig::CMOCKA)

# marchwind_c_test(FOLDER/NAME ...) runs FOLDER/test_NAME.c as the test NAME.
function(marchwind_c_test path)
  cmake_path(GET path PARENT_PATH folder)
  cmake_path(GET path FILENAME name)
  add_executable(test_${name} ${folder}/test_${name}.c)
  marchwind_target(test_${name})
  target_link_libraries(test_${name} PRIVATE test_support)
  marchwind_test(${name} COMMAND test_${name} ${ARGN})
endfunction()

# marchwind_python_test(FOLDER/NAME [PREFIX cli] ...) runs FOLDER/test_NAME.py as PREFIX_NAME.
function(marchwind_python_test path)
  cmake_parse_arguments(TEST "" "PREFIX" "" ${ARGN})
  if(NOT TEST_PREFIX)
    set(TEST_PREFIX cli)
  endif()
  cmake_path(GET path PARENT_PATH folder)
  cmake_path(GET path FILENAME name)

  marchwind_test(${TEST_PREFIX}_${name} COMMAND ${MARCHWIND_PYTHON} -m unittest discover -v
                 -s ${folder} -p test_${name}.py ${TEST_UNPARSED_ARGUMENTS})
  set_tests_properties(${TEST_PREFIX}_${name} PROPERTIES
                       SKIP_REGULAR_EXPRESSION "Ran 0 tests.*OK \\(skipped")
endfunction()

# marchwind_layer(NAME) builds drivers/NAME.c as an OpenCL loader layer.
function(marchwind_layer name)
  add_library(${name} MODULE drivers/${name}.c drivers/layer.c)
  marchwind_target(${name})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(${name} SYSTEM PRIVATE ${OpenCL_INCLUDE_DIRS})
  target_link_options(${name} PRIVATE -Wl,-Bsymbolic) # Layers can be stacked.
endfunction()

marchwind_test(verify_cpu COMMAND marchwind_command verify ENVIRONMENT MARCHWIND_PROFILE=cpu)
marchwind_test(verify_gpu LABEL slow COMMAND marchwind_command verify ENVIRONMENT MARCHWIND_PROFILE=gpu)

# The other vector widths take the portable twins of the AVX-512 and AVX2 helpers.
foreach(lanes 4 8)
  marchwind_test(verify_${lanes}_lanes LABEL extra COMMAND marchwind_command verify --quick
                 ENVIRONMENT MARCHWIND_PROFILE=cpu MARCHWIND_LANES=${lanes})
endforeach()

# These start first, and leave every kernel in the cache.
set_tests_properties(verify_cpu verify_gpu PROPERTIES COST 1000)

foreach(path base/files base/process io/output
             device/device systems/noise/noise systems/collision/collision
             systems/isosurface/cube_tables systems/isosurface/isosurface
             systems/isosurface/watertight systems/terrain/terrain systems/sculpt/sculpt
             systems/cloth/cloth systems/cloth/xpbd systems/cloth/contact systems/cloth/batch
             systems/cloth/pin_groups systems/cloth/wear systems/cloth/fabrics
             systems/particles/particles systems/particles/flight
             systems/motion/path systems/motion/motion
             systems/character/ik systems/character/character systems/engine
             scene/frames scene/handles)
  marchwind_c_test(${path})
endforeach()
marchwind_c_test(systems/cloth/drape LABEL slow)
marchwind_c_test(systems/colony/colony LABEL slow)

# The rest needs the tools and drivers of Debian.
if(CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  return()
endif()

find_program(MARCHWIND_PYTHON python3 HINTS /usr/bin REQUIRED DOC "Python with NumPy and Pillow")
find_program(OCLGRIND oclgrind REQUIRED)
set(oclgrind ${MARCHWIND_PYTHON} support/under_oclgrind.py ${OCLGRIND} --check-api --data-races
             --max-wgsize 256 --local-mem-size 32768 --constant-mem-size 65536)
marchwind_test(oclgrind_gpu LABEL slow COMMAND ${oclgrind} ENVIRONMENT MARCHWIND_PROFILE=gpu)
marchwind_test(oclgrind_cpu LABEL extra COMMAND ${oclgrind} ENVIRONMENT MARCHWIND_PROFILE=cpu)

# Oclgrind 21.10 crashes when it follows uninitialised values through the cpu profile's swizzles.
marchwind_test(oclgrind_uninitialised LABEL extra COMMAND ${oclgrind} --uninitialized
               ENVIRONMENT MARCHWIND_PROFILE=gpu)

# For the compiler's warnings and the linter. The tests of other platforms run these files.
add_library(missing_features OBJECT)
marchwind_folders(missing_features io/missing)
target_link_libraries(missing_features PRIVATE marchwind)

marchwind_c_test(scene/programs LABEL extra)
marchwind_c_test(fuzz/parsers LABEL input)
target_link_libraries(test_parsers PRIVATE fuzzed_parsers)

foreach(path io/volumes/formats io/volumes/dicom io/volumes/microscopy io/volumes/vtk_and_mgh
             io/volume_to_mesh/labels io/volume_to_mesh/levels
             scene/scenes scene/state scene/objects/character apps/cli/usage)
  marchwind_python_test(${path} LABEL input)
endforeach()
foreach(path io/volumes/real_volumes io/volume_to_mesh/mesh_options io/volume_to_mesh/large
             scene/objects/cloth scene/objects/emitters scene/objects/motion
             scene/objects/terrain scene/objects/sculpt apps/cli/mesh apps/cli/run)
  marchwind_python_test(${path})
endforeach()
foreach(name colony contact garments)
  marchwind_python_test(scene/objects/${name} LABEL slow)
endforeach()
marchwind_python_test(device/memory LABEL slow) # The sanitizers need all the address space.
marchwind_python_test(apps/cli/first_run LABEL slow)
marchwind_python_test(project/project LABEL slow)
marchwind_python_test(project/packages LABEL slow)

if(MARCHWIND_INSTALL)
  marchwind_python_test(project/install LABEL slow)
endif()
if(MARCHWIND_MPI)
  marchwind_python_test(apps/mpi/mpi LABEL slow)
endif()
if(MARCHWIND_SERVICE)
  marchwind_python_test(apps/service/guards LABEL input)
endif()
if(MARCHWIND_SERVICE AND MARCHWIND_VIEWER)
  marchwind_python_test(apps/service/service)
endif()
if(MARCHWIND_SERVICE AND MARCHWIND_VIEWER AND MARCHWIND_MPI)
  marchwind_python_test(project/docs LABEL slow)
endif()

if(MARCHWIND_VIEWER)
  find_package(X11 REQUIRED)

  marchwind_layer(sharing_layer)
  target_link_libraries(sharing_layer PRIVATE OpenGL::OpenGL OpenGL::EGL OpenGL::GLX)

  add_executable(drop_file support/drop_file.c)
  marchwind_target(drop_file)
  target_link_libraries(drop_file PRIVATE X11::X11)

  # The test of installing builds it too; this is for the compiler's warnings and the linter.
  add_library(engine_example OBJECT ${PROJECT_SOURCE_DIR}/examples/engine/flag.c)
  marchwind_target(engine_example)
  target_link_libraries(engine_example PRIVATE marchwind glfw)

  marchwind_c_test(render/sharing ENVIRONMENT OPENCL_LAYERS=$<TARGET_FILE:sharing_layer>)
  target_link_libraries(test_sharing PRIVATE marchwind_render ${CMAKE_DL_LIBS})

  add_library(keep_drivers OBJECT support/keep_drivers.c)
  marchwind_target(keep_drivers)
  if(MARCHWIND_SANITIZE)
    target_sources(marchwind_command PRIVATE $<TARGET_OBJECTS:keep_drivers>)
    target_sources(test_sharing PRIVATE $<TARGET_OBJECTS:keep_drivers>)
  endif()

  list(APPEND environment SHARING_LAYER=$<TARGET_FILE:sharing_layer>
                          DROP_FILE=$<TARGET_FILE:drop_file>)
  marchwind_python_test(render/render)
  marchwind_python_test(apps/viewer/window)
  set_tests_properties(cli_window PROPERTIES COST 100) # Or it would run last, alone.
  marchwind_python_test(scene/showcase LABEL slow)
  marchwind_c_test(render/quality)
  target_link_libraries(test_quality PRIVATE marchwind_render)
endif()

include(drivers/tests.cmake)

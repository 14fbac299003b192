add_library(fuzzed_parsers STATIC parsers.c)
marchwind_target(fuzzed_parsers)
target_link_libraries(fuzzed_parsers PUBLIC marchwind_console PRIVATE PkgConfig::DEFLATE)

add_library(fuzzer_entry OBJECT fuzzer.c)
marchwind_target(fuzzer_entry)
target_link_libraries(fuzzer_entry PUBLIC fuzzed_parsers)

if(MARCHWIND_FUZZER)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzzer_entry)
  add_dependencies(fuzzer marchwind_command) # For marchwind-dicom.
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
  set_target_properties(fuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

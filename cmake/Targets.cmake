# Gives `target` every .cc file under the current folder, less those whose path matches `exclude`.
# Batches of them compile as one unit, so that heavy headers are read less often; file-local names
# must therefore differ within a target. A *_simd.cc file compiles alone, because Highway includes
# it again for each instruction set.
function(temblor_sources target exclude)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cc)
  if(exclude)
    list(FILTER sources EXCLUDE REGEX "${exclude}")
  endif()
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}")
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TEMBLOR_UNITY} UNITY_BUILD_BATCH_SIZE 32)
  list(FILTER sources INCLUDE REGEX "_simd\\.cc$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# temblor_library(NAME [OPTIMISED] [EXCLUDE regex] [LINKS libraries...])
function(temblor_library name)
  cmake_parse_arguments(ARG "OPTIMISED" "EXCLUDE" "LINKS" ${ARGN})
  add_library(${name} STATIC)
  temblor_sources(${name} "${ARG_EXCLUDE}")
  target_link_libraries(${name} PUBLIC ${ARG_LINKS})
  if(ARG_OPTIMISED AND NOT TEMBLOR_SANITIZE)
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O2>)
  endif()
endfunction()

# temblor_test(NAME [EXCLUDE regex] [LINKS libraries...]): one GoogleTest program for the folder.
function(temblor_test name)
  cmake_parse_arguments(ARG "" "EXCLUDE" "LINKS" ${ARGN})
  add_executable(${name})
  temblor_sources(${name} "${ARG_EXCLUDE}")
  target_link_libraries(${name} PRIVATE ${ARG_LINKS} temblor_test_support GTest::gmock_main)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

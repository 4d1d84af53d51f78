# Preloaded by a system test.
add_library(environment_guard MODULE guard.cc)
set_target_properties(environment_guard PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
target_link_libraries(environment_guard PRIVATE ${CMAKE_DL_LIBS})

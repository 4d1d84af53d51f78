add_executable(state_hashes state_hashes.cc ../support/pinned_scenes.cc ../support/random_inputs.cc)
target_link_libraries(state_hashes PRIVATE temblor_engine)
add_test(NAME state_hashes COMMAND state_hashes "${CMAKE_CURRENT_SOURCE_DIR}/hashes.txt")

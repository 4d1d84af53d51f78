# Preloaded by the system tests, in the place of the kernel's sound drivers.
add_library(sound_cards MODULE)
temblor_sources(sound_cards "")
set_target_properties(sound_cards PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
target_compile_options(sound_cards PRIVATE -O2 -U_FORTIFY_SOURCE)
target_link_libraries(sound_cards PRIVATE ${CMAKE_DL_LIBS})

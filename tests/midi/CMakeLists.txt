temblor_test(midi_tests LINKS temblor_gateway temblor_server)
foreach(part note_mapping note_scheduler note_selection)
  target_sources(midi_tests PRIVATE "${PROJECT_SOURCE_DIR}/clients/cli/midi/${part}.cc")
endforeach()

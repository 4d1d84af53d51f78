temblor_test(decoding_tests EXCLUDE "^fuzzer")

if(TEMBLOR_SANITIZE MATCHES "fuzzer-no-link")
  foreach(kind Scene State Equations Layout Table)
    string(TOLOWER "${kind}_fuzzer" fuzzer)
    add_executable(${fuzzer} fuzzer.cc decoding.cc
                   ../support/pinned_scenes.cc ../support/random_inputs.cc)
    target_compile_definitions(${fuzzer} PRIVATE TEMBLOR_FUZZED=Try${kind}Bytes)
    target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(${fuzzer} PRIVATE temblor_engine)
  endforeach()
endif()

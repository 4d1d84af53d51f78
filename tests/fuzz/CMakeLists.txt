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

  set(gateway "${PROJECT_SOURCE_DIR}/sensor-gateway")
  file(GLOB formats CONFIGURE_DEPENDS "${gateway}/formats/*.cc")
  add_executable(gateway_fuzzer ../sensor-gateway/fuzz/parsers.cc ${formats}
                 "${gateway}/simulator/recording.cc" "${gateway}/transports/line_splitter.cc")
  set_target_properties(gateway_fuzzer PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_options(gateway_fuzzer PRIVATE -fsanitize=fuzzer)
  target_link_libraries(gateway_fuzzer PRIVATE temblor_base PkgConfig::gateway_formats)
endif()

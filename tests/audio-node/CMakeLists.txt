temblor_test(node_tests LINKS temblor_node ${CMAKE_DL_LIBS})

add_executable(timing_simulation EXCLUDE_FROM_ALL
  ../bench/timing/simulation.cc output_analyser.cc simulated_card.cc simulated_server.cc simulation.cc)
set_target_properties(timing_simulation PROPERTIES UNITY_BUILD ${TEMBLOR_UNITY})
target_link_libraries(timing_simulation PRIVATE temblor_node temblor_test_support)

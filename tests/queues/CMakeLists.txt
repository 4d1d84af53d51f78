# Needs nothing but headers, so that it builds in seconds under the thread sanitizer.
add_executable(node_queue_tests)
temblor_sources(node_queue_tests "")
target_link_libraries(node_queue_tests PRIVATE absl::status GTest::gtest_main Threads::Threads)
add_test(NAME node_queue_tests COMMAND node_queue_tests --gtest_brief=1)

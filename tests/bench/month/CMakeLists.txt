add_executable(month_bench EXCLUDE_FROM_ALL)
temblor_sources(month_bench "")
target_link_libraries(month_bench PRIVATE temblor_server temblor_test_support)

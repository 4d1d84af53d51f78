find_package(benchmark REQUIRED)

add_executable(bank_bench EXCLUDE_FROM_ALL bank_simd.cc)
target_compile_options(bank_bench PRIVATE -O2)
target_link_libraries(bank_bench PRIVATE temblor_engine benchmark::benchmark_main)

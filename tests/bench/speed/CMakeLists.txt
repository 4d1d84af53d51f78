find_package(benchmark REQUIRED)

add_executable(bank_bench EXCLUDE_FROM_ALL bank_simd.cc)
add_executable(equations_bench EXCLUDE_FROM_ALL equations_bench.cc)
foreach(bench bank_bench equations_bench)
  target_compile_options(${bench} PRIVATE -O2)
  target_link_libraries(${bench} PRIVATE temblor_engine benchmark::benchmark_main)
endforeach()

add_library(without_avx512 MODULE EXCLUDE_FROM_ALL without_avx512.cc)
find_package(hwy REQUIRED)
target_link_libraries(without_avx512 PRIVATE hwy::hwy)
set_target_properties(without_avx512 PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

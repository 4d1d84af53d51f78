temblor_test(piece_tests LINKS temblor_engine)
# They go through hours of samples.
target_compile_options(piece_tests PRIVATE -O2)

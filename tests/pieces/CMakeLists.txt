temblor_test(piece_tests LINKS temblor_engine)
# They go through hours of samples.
target_compile_options(piece_tests PRIVATE -O2)
# The longest of the programs starts first.
set_tests_properties(piece_tests PROPERTIES COST 100)

pkg_check_modules(ebur128 REQUIRED IMPORTED_TARGET libebur128)

temblor_test(engine_tests LINKS temblor_engine PkgConfig::ebur128)

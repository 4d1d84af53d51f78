find_package(nlohmann_json REQUIRED)
pkg_check_modules(kissfft REQUIRED IMPORTED_TARGET GLOBAL kissfft-float)

temblor_library(temblor_test_support OPTIMISED
  LINKS temblor_base GTest::gmock nlohmann_json::nlohmann_json PkgConfig::kissfft)
target_compile_definitions(temblor_test_support PRIVATE TEMBLOR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

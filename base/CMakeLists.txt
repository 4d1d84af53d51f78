pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET GLOBAL sndfile)

temblor_library(temblor_base LINKS temblor_engine absl::time PkgConfig::sndfile Threads::Threads)
target_compile_definitions(temblor_base PRIVATE TEMBLOR_VERSION="${PROJECT_VERSION}")

find_package(OpenSSL REQUIRED)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET GLOBAL sndfile)
pkg_check_modules(mysofa REQUIRED IMPORTED_TARGET GLOBAL libmysofa)
pkg_check_modules(liblo REQUIRED IMPORTED_TARGET GLOBAL liblo)
pkg_check_modules(rtmidi REQUIRED IMPORTED_TARGET GLOBAL rtmidi jack)

temblor_library(temblor_base LINKS
  temblor_engine absl::time OpenSSL::Crypto PkgConfig::liblo PkgConfig::sndfile Threads::Threads)
target_link_libraries(temblor_base PUBLIC PkgConfig::mysofa)
target_link_libraries(temblor_base PRIVATE PkgConfig::rtmidi)
target_compile_definitions(temblor_base PRIVATE TEMBLOR_VERSION="${PROJECT_VERSION}")

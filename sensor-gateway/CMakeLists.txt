find_package(nlohmann_json REQUIRED)
pkg_check_modules(gateway_formats REQUIRED IMPORTED_TARGET GLOBAL libcrypto)
pkg_check_modules(gateway_transports REQUIRED IMPORTED_TARGET GLOBAL libmosquitto portaudio-2.0)

temblor_library(temblor_gateway LINKS temblor_http temblor_proto
  nlohmann_json::nlohmann_json PkgConfig::gateway_formats PkgConfig::gateway_transports)

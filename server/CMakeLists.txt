find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
pkg_check_modules(sqlite3 REQUIRED IMPORTED_TARGET GLOBAL sqlite3)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)
find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)

temblor_library(temblor_server LINKS
  temblor_proto absl::random_random absl::synchronization nlohmann_json::nlohmann_json PkgConfig::httplib
  OpenSSL::SSL PkgConfig::sqlite3 "${GRPC_REFLECTION}")
target_compile_definitions(temblor_server PRIVATE TEMBLOR_VERSION="${PROJECT_VERSION}")

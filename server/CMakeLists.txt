find_package(CURL 7.85 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(sqlite3 REQUIRED IMPORTED_TARGET GLOBAL sqlite3)
find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)

temblor_library(temblor_server LINKS
  temblor_http temblor_proto absl::random_random CURL::libcurl nlohmann_json::nlohmann_json
  OpenSSL::SSL PkgConfig::sqlite3 ZLIB::ZLIB "${GRPC_REFLECTION}")

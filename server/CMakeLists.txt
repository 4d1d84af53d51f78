find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(sqlite3 REQUIRED IMPORTED_TARGET GLOBAL sqlite3)
find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)

temblor_library(temblor_server LINKS
  temblor_proto absl::random_random nlohmann_json::nlohmann_json Boost::headers
  OpenSSL::SSL PkgConfig::sqlite3 ZLIB::ZLIB "${GRPC_REFLECTION}")

# Beast and Asio are slow to compile, so only these files include them, as a unit of their own.
set_source_files_properties(http/client_socket.cc http/connection.cc http/listener.cc
                            PROPERTIES UNITY_GROUP beast)

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)

# Beast and Asio are slow to compile, so no header that other folders include shows them.
temblor_library(temblor_http LINKS
  temblor_proto nlohmann_json::nlohmann_json Boost::headers OpenSSL::SSL)

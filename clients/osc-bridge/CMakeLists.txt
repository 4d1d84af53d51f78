find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(avahi REQUIRED IMPORTED_TARGET GLOBAL avahi-client)

temblor_library(temblor_osc_bridge LINKS
  temblor_proto nlohmann_json::nlohmann_json Boost::headers PkgConfig::avahi)

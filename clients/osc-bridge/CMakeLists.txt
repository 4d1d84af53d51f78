pkg_check_modules(liblo REQUIRED IMPORTED_TARGET GLOBAL liblo)

temblor_library(temblor_osc_bridge LINKS temblor_proto PkgConfig::liblo)

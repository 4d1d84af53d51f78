pkg_check_modules(portaudio REQUIRED IMPORTED_TARGET GLOBAL portaudio-2.0 jack)
pkg_check_modules(samplerate REQUIRED IMPORTED_TARGET GLOBAL samplerate)

temblor_library(temblor_node LINKS temblor_proto PkgConfig::portaudio PkgConfig::samplerate)

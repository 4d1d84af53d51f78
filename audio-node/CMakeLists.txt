pkg_check_modules(portaudio REQUIRED IMPORTED_TARGET GLOBAL portaudio-2.0 alsa jack)
pkg_check_modules(resampler REQUIRED IMPORTED_TARGET GLOBAL gstreamer-audio-1.0)

temblor_library(temblor_node LINKS temblor_proto PkgConfig::portaudio PkgConfig::resampler)

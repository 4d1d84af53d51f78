pkg_check_modules(portaudio REQUIRED IMPORTED_TARGET GLOBAL portaudio-2.0 alsa jack)

temblor_library(temblor_node LINKS temblor_proto PkgConfig::portaudio)
# Built as the engine's kernels are.
set_source_files_properties(sound/polyphase_filter_simd.cc PROPERTIES
  COMPILE_DEFINITIONS "$<TARGET_PROPERTY:temblor_engine,COMPILE_DEFINITIONS>"
  COMPILE_OPTIONS "$<TARGET_PROPERTY:temblor_engine,COMPILE_OPTIONS>")

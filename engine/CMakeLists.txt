find_package(EXPAT REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(QHULL REQUIRED IMPORTED_TARGET qhull_r)

# The registry: each folder of models/ defines temblor::<folder>::Info().
file(GLOB folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/models" models/*)
foreach(folder IN LISTS folders)
  string(MAKE_C_IDENTIFIER "${folder}" space)
  string(APPEND declarations "namespace ${space} { const ModelInfo& Info(); }\n")
  string(APPEND entries "&${space}::Info(), ")
endforeach()
file(CONFIGURE OUTPUT registry.cc CONTENT [[
#include "engine/model/registry.h"
namespace temblor {
@declarations@
std::vector<const ModelInfo*> Models() { return {@entries@}; }
}
]] @ONLY)

# The files of scenes/ are compiled in, with a function for each of its folders.
set(patterns *.toml starting-points/*.toml sounds/*.toml tables/*.csv)
set(functions BuiltInScenes StartingPoints BuiltInSounds BuiltInTables)
foreach(pattern function IN ZIP_LISTS patterns functions)
  file(GLOB scenes CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/scenes/${pattern}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scenes})
  string(APPEND built_in "auto temblor::${function}() -> decltype(${function}()) { return {\n")
  foreach(scene IN LISTS scenes)
    get_filename_component(name "${scene}" NAME_WE)
    file(READ "${scene}" text)
    string(APPEND built_in "{\"${name}\", R\"toml(${text})toml\"},\n")
  endforeach()
  string(APPEND built_in "}; }\n")
endforeach()
file(CONFIGURE OUTPUT built_in.cc CONTENT [[
#include "engine/scene/built_in.h"
#include "engine/table/built_in_tables.h"
@built_in@
]] @ONLY)

temblor_library(temblor_engine OPTIMISED LINKS
  absl::status absl::statusor absl::str_format absl::strings hwy::hwy tomlplusplus::tomlplusplus)
target_link_libraries(temblor_engine PRIVATE EXPAT::EXPAT nlohmann_json::nlohmann_json)
target_sources(temblor_engine PRIVATE
  "${CMAKE_CURRENT_BINARY_DIR}/registry.cc" "${CMAKE_CURRENT_BINARY_DIR}/built_in.cc")
target_link_libraries(temblor_engine PRIVATE PkgConfig::QHULL)
# The kernels keep arrays of vectors, which SVE's sizeless types cannot be. ARM64 uses NEON.
target_compile_definitions(temblor_engine PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")

find_program(NODE NAMES node nodejs REQUIRED)
find_program(NPM npm REQUIRED)

# Only the libraries that the page is made from are installed here, not the linter or test tools.
set(manifests package.json package-lock.json .npmrc)
list(TRANSFORM manifests PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
add_custom_command(
  OUTPUT installed.stamp
  COMMAND "${CMAKE_COMMAND}" -E copy ${manifests} .
  COMMAND "${NPM}" ci --omit=dev --prefer-offline --loglevel=error
  COMMAND "${CMAKE_COMMAND}" -E touch installed.stamp
  DEPENDS ${manifests}
  COMMENT "Installing the dashboard's libraries")

set(bundle "${CMAKE_CURRENT_BINARY_DIR}/files.bin")
file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS src/*)
add_custom_command(
  OUTPUT "${bundle}" bundle_digest.h
  COMMAND "${NODE}" "${CMAKE_CURRENT_SOURCE_DIR}/build.js" "${CMAKE_CURRENT_BINARY_DIR}"
  DEPENDS installed.stamp build.js tsconfig.json ${page_sources}
  COMMENT "Bundling the dashboard")

add_library(temblor_dashboard STATIC files.cc "${bundle}")
target_include_directories(temblor_dashboard PUBLIC "${PROJECT_SOURCE_DIR}")
target_include_directories(temblor_dashboard PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(temblor_dashboard PRIVATE TEMBLOR_DASHBOARD_BUNDLE="${bundle}")
set_source_files_properties(files.cc PROPERTIES OBJECT_DEPENDS "${bundle}")

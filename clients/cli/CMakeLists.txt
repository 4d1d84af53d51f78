find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(temblor)
temblor_sources(temblor "")
target_compile_definitions(temblor PRIVATE TEMBLOR_VERSION="${PROJECT_VERSION}")
target_link_libraries(temblor PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json temblor_proto
  $<TARGET_NAME_IF_EXISTS:temblor_server> $<TARGET_NAME_IF_EXISTS:temblor_node>
  $<TARGET_NAME_IF_EXISTS:temblor_gateway> $<TARGET_NAME_IF_EXISTS:temblor_osc_bridge>
  temblor_dashboard)
install(TARGETS temblor)

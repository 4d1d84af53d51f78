add_executable(crowd EXCLUDE_FROM_ALL crowd.cc)
target_link_libraries(crowd PRIVATE temblor_proto)

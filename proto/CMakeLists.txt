find_package(OpenSSL REQUIRED)
find_package(Protobuf REQUIRED)
pkg_check_modules(grpc REQUIRED IMPORTED_TARGET GLOBAL grpc++)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")
file(MAKE_DIRECTORY "${generated}")
file(GLOB protos CONFIGURE_DEPENDS temblor/v1/*.proto)
foreach(proto IN LISTS protos)
  get_filename_component(name "${proto}" NAME_WE)
  set(stem "${generated}/temblor/v1/${name}")
  add_custom_command(
    OUTPUT "${stem}.pb.cc" "${stem}.pb.h" "${stem}.grpc.pb.cc" "${stem}.grpc.pb.h"
    COMMAND protobuf::protoc -I "${CMAKE_CURRENT_SOURCE_DIR}" --cpp_out "${generated}"
            --grpc_out "${generated}" "--plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN}" "${proto}"
    DEPENDS ${protos})
  list(APPEND generated_sources "${stem}.pb.cc" "${stem}.grpc.pb.cc")
  set_source_files_properties("${stem}.grpc.pb.cc" PROPERTIES UNITY_GROUP services)
endforeach()

add_library(temblor_api STATIC ${generated_sources})
set_target_properties(temblor_api PROPERTIES UNITY_BUILD ${TEMBLOR_UNITY} UNITY_BUILD_MODE GROUP)
target_include_directories(temblor_api SYSTEM PUBLIC "${generated}")
target_link_libraries(temblor_api PUBLIC PkgConfig::grpc protobuf::libprotobuf)

temblor_library(temblor_proto LINKS temblor_api temblor_base absl::synchronization OpenSSL::Crypto)

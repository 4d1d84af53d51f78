temblor_test(gateway_tests EXCLUDE "^(board|fuzz)/" LINKS temblor_gateway temblor_firmware)

set(firmware "${PROJECT_SOURCE_DIR}/sensor-gateway/firmware/temblor_sensor")
file(GLOB firmware_sources CONFIGURE_DEPENDS "${firmware}/*.cpp")
add_library(temblor_firmware STATIC ${firmware_sources})

# The sketch itself, on stand-ins for the Arduino's headers. It compiles from a copy, which cannot
# see a settings.h that someone has put beside the original.
configure_file("${firmware}/temblor_sensor.ino" sketch.cc COPYONLY)
add_executable(simulated_board board/hardware.cc board/main.cc "${CMAKE_CURRENT_BINARY_DIR}/sketch.cc")
target_include_directories(simulated_board PRIVATE board "${firmware}")
target_link_libraries(simulated_board PRIVATE temblor_firmware)

if(NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  message(FATAL_ERROR "Temblor needs a 64-bit system: x86-64 or ARM64")
endif()
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

# Only the code that makes sound gains from more than -O1, and asks for it: see temblor_library.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")

# The state must evolve bit for bit alike everywhere, so no multiply and add may be fused unasked.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno)

if(TEMBLOR_SANITIZE)
  # Instrumented code compiles in three fifths of the time with -Og that it takes with -O1.
  add_compile_options(-fsanitize=${TEMBLOR_SANITIZE} -fno-sanitize-recover=all -Og -g1)
  add_link_options(-fsanitize=${TEMBLOR_SANITIZE})
endif()

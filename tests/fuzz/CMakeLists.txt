if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "MOMUS_FUZZ needs libFuzzer: configure with -DCMAKE_CXX_COMPILER=clang++")
endif()

set(MOMUS_FUZZ_SECONDS 120 CACHE STRING "How long each fuzz_<parser> target runs")
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)

find_package(ZLIB REQUIRED)
add_executable(parsers_fuzz parsers_fuzz.cpp)
target_link_libraries(parsers_fuzz PRIVATE momus::momus ZLIB::ZLIB)
target_compile_definitions(parsers_fuzz PRIVATE _GLIBCXX_ASSERTIONS MOMUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(parsers_fuzz PRIVATE -O1 -gline-tables-only ${sanitizers})
target_link_options(parsers_fuzz PRIVATE ${sanitizers})

# Each corpus starts from the fixtures and grows in the build directory.
add_custom_target(fuzz)
foreach(parser gmsh stl obj off nastran unv vtk lists records mat npy mtx delimited binary unknowns)
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/corpus/${parser}")
  add_custom_target(fuzz_${parser}
    COMMAND "${CMAKE_COMMAND}" -E env MOMUS_PARSER=${parser} $<TARGET_FILE:parsers_fuzz>
            -max_total_time=${MOMUS_FUZZ_SECONDS} -timeout=10
            corpus/${parser} "${PROJECT_SOURCE_DIR}/tests/io/fixtures/${parser}"
    USES_TERMINAL VERBATIM)
  add_dependencies(fuzz fuzz_${parser})
endforeach()

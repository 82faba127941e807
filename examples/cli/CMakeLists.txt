find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(Boost 1.74 REQUIRED)

add_subdirectory(kernels)

add_library(momus_cli_parser OBJECT)
momus_compile_together(momus_cli_parser parser parser.cpp console.cpp blas_threads.cpp threads.cpp)
target_link_libraries(momus_cli_parser PRIVATE momus_development CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(momus_cli_parser PRIVATE MOMUS_VERSION="${PROJECT_VERSION}")
target_compile_options(momus_cli_parser PRIVATE -O0) # it runs once, and optimising it takes longer than that

# What the command shares with the distributed program.
add_library(momus_cli_core STATIC $<TARGET_OBJECTS:momus_cli_parser>)
momus_compile_together(momus_cli_core inputs source.cpp inputs.cpp)
target_link_libraries(momus_cli_core PUBLIC momus_kernels nlohmann_json::nlohmann_json Boost::headers PRIVATE momus::array_files)
target_include_directories(momus_cli_core PUBLIC .)
target_compile_definitions(momus_cli_core PUBLIC MOMUS_VERSION="${PROJECT_VERSION}")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(parser|console|blas_threads|threads|source|inputs)\\.cpp$")
file(GLOB multiprecision_sources CONFIGURE_DEPENDS *_quad.cpp *_exact.cpp)
list(REMOVE_ITEM sources ${multiprecision_sources})
add_executable(momus_cli)
momus_compile_together(momus_cli double ${sources})
momus_compile_together(momus_cli multiprecision ${multiprecision_sources})
target_link_libraries(momus_cli PRIVATE momus_cli_core)
set_target_properties(momus_cli PROPERTIES OUTPUT_NAME momus RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
install(TARGETS momus_cli)

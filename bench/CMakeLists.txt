find_package(benchmark REQUIRED)
find_package(nlohmann_json REQUIRED)

add_custom_target(momus_benchmarks)
add_dependencies(momus_benchmarks momus_cli)

file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE momus_development benchmark::benchmark_main)
  add_dependencies(momus_benchmarks ${name})
endforeach()

# Built as a host that wants speed would build it. The others are built like the command.
target_compile_options(assembly_bench PRIVATE -march=native)

target_link_libraries(user_kernel_bench PRIVATE nlohmann_json::nlohmann_json)
if(MOMUS_TESTS)
  # A Gauss rule converges quickly on a far pair, and the counter must say so.
  add_test(NAME bench/user_kernel COMMAND user_kernel_bench --benchmark_filter=Gauss/16/far/regular)
  set_tests_properties(bench/user_kernel PROPERTIES PASS_REGULAR_EXPRESSION " digits=1[0-9]")
endif()

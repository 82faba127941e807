# momus_development: the library, with the flags that the project's own programs are built with.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# The hot loops ask for their own unrolling, so -O3 would only lengthen the build.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_library(momus_development INTERFACE)
target_link_libraries(momus_development INTERFACE momus::momus)
target_compile_options(momus_development INTERFACE -Wall -Wextra -Wpedantic -Wconversion)
# Without this, an unused constant is reported only in the outermost file, which no source of a group is.
target_compile_options(momus_development INTERFACE $<$<CXX_COMPILER_ID:GNU>:-Wunused-const-variable=2>)
# Eigen's own threads would make results depend on the thread count.
target_compile_definitions(momus_development INTERFACE EIGEN_DONT_PARALLELIZE)

if(MOMUS_WERROR)
  target_compile_options(momus_development INTERFACE -Werror)
endif()
if(MOMUS_SANITIZE)
  target_compile_options(momus_development INTERFACE -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_link_options(momus_development INTERFACE -fsanitize=address,undefined)
endif()

# momus_compile_together(TARGET GROUP SOURCE...) adds the sources to the target, and compiles them as one. Most of a
# source's time goes into templates that its neighbours use too, and a group instantiates and optimises those once.
function(momus_compile_together target group)
  target_sources(${target} PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MOMUS_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

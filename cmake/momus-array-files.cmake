# Defines momus::array_files: what io/matlab.hpp and io/hdf5.hpp need. CMake's own search for HDF5 wants a C
# compiler, which a C++ project has not enabled.

if(TARGET momus::array_files)
  return()
endif()

find_path(MOMUS_HDF5_INCLUDE_DIR hdf5.h PATH_SUFFIXES hdf5/serial)
find_library(MOMUS_HDF5_LIBRARY NAMES hdf5_serial hdf5)
find_path(MOMUS_MATIO_INCLUDE_DIR matio.h)
find_library(MOMUS_MATIO_LIBRARY matio)
find_package(ZLIB QUIET)
if(NOT (MOMUS_HDF5_INCLUDE_DIR AND MOMUS_HDF5_LIBRARY AND MOMUS_MATIO_INCLUDE_DIR AND MOMUS_MATIO_LIBRARY AND ZLIB_FOUND))
  message(FATAL_ERROR "Reading MATLAB and HDF5 files needs matio, HDF5 and zlib (Debian: libmatio-dev, libhdf5-dev)")
endif()

add_library(momus::array_files INTERFACE IMPORTED GLOBAL)
target_include_directories(momus::array_files INTERFACE "${MOMUS_HDF5_INCLUDE_DIR}" "${MOMUS_MATIO_INCLUDE_DIR}")
target_link_libraries(momus::array_files INTERFACE momus::momus "${MOMUS_MATIO_LIBRARY}" "${MOMUS_HDF5_LIBRARY}" ZLIB::ZLIB)

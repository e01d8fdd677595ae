# Third-party libraries. scripts/setup installs them on Debian.

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

# Without uchardet, a file's code page is guessed only among GBK, Windows-1251 and Windows-1252.
find_path(UCHARDET_INCLUDE_DIR uchardet/uchardet.h)
find_library(UCHARDET_LIBRARY NAMES libuchardet.a uchardet)

# The static archives bring in only CHOLMOD's simplicial factorisation. The shared library loads a BLAS as well, which
# takes longer than a small model's whole run and may start threads of its own.
option(LOOPFLOW_SHARED_CHOLMOD "Link CHOLMOD as a shared library" OFF)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
set(CHOLMOD_LIBRARIES "")
foreach(name cholmod cxsparse amd suitesparseconfig)
  if(LOOPFLOW_SHARED_CHOLMOD)
    find_library(${name}_SHARED NAMES ${name} REQUIRED)
    list(APPEND CHOLMOD_LIBRARIES ${${name}_SHARED})
  else()
    find_library(${name}_STATIC NAMES lib${name}.a ${name} REQUIRED)
    list(APPEND CHOLMOD_LIBRARIES ${${name}_STATIC})
  endif()
endforeach()

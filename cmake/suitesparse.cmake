# Sets SUITESPARSE_LIBRARIES, which is empty if there is no SuiteSparse, and SUITESPARSE_PACKAGES, the CMake packages that
# define them.
#
# The static archives bring in only CHOLMOD's simplicial factorisation. The shared library loads a BLAS as well, which
# takes longer than a small model's whole run and may start threads of its own.

option(LOOPFLOW_SUITESPARSE "Use SuiteSparse if it is found" ON)
option(LOOPFLOW_SHARED_CHOLMOD "Link CHOLMOD as a shared library" OFF)
set(SUITESPARSE_LIBRARIES "")
set(SUITESPARSE_PACKAGES "")
if(NOT LOOPFLOW_SUITESPARSE)
  return()
endif()

# From version 7 on, SuiteSparse says itself what its archives need, such as OpenMP.
set(packages CHOLMOD CXSparse AMD)
foreach(package ${packages})
  find_package(${package} CONFIG QUIET)
endforeach()
if(CHOLMOD_FOUND AND CXSparse_FOUND AND AMD_FOUND)
  set(SUITESPARSE_PACKAGES ${packages})
  foreach(package ${packages})
    if(TARGET SuiteSparse::${package}_static AND NOT LOOPFLOW_SHARED_CHOLMOD)
      list(APPEND SUITESPARSE_LIBRARIES SuiteSparse::${package}_static)
    else()
      list(APPEND SUITESPARSE_LIBRARIES SuiteSparse::${package})
    endif()
  endforeach()
  return()
endif()

find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse)
foreach(name cholmod cxsparse amd suitesparseconfig)
  if(LOOPFLOW_SHARED_CHOLMOD)
    set(library ${name}_SHARED)
    find_library(${library} NAMES ${name})
  else()
    set(library ${name}_STATIC)
    find_library(${library} NAMES lib${name}.a ${name})
  endif()
  if(NOT ${library} OR NOT CHOLMOD_INCLUDE_DIR)
    set(SUITESPARSE_LIBRARIES "")
    return()
  endif()
  list(APPEND SUITESPARSE_LIBRARIES ${${library}})
endforeach()

cmake_minimum_required(VERSION 3.22)
project(loopflow VERSION 0.1.0 DESCRIPTION "A drop-in EPANET engine that solves in loop-flow space" LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(LOOPFLOW_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LOOPFLOW_WERROR "Treat compiler warnings as errors" OFF)
option(LOOPFLOW_FUZZ "Build the libFuzzer targets, under ASan and UBSan (needs Clang)" OFF)
set(LOOPFLOW_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(cli)
add_subdirectory(toolkit)
add_subdirectory(benchmarks)
include(cmake/install.cmake)

if(LOOPFLOW_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(LOOPFLOW_FUZZ)
  add_subdirectory(tests/fuzz)
endif()

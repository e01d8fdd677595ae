# Each folder here is one test program, test_<folder>, but for python/. support/ holds what they share.

loopflow_sources(support ${CMAKE_CURRENT_SOURCE_DIR}/support)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC loopflow_io doctest::doctest nlohmann_json::nlohmann_json)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "LOOPFLOW_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";LOOPFLOW_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# Tests spend their time in the library; optimising their own code would only slow the build.
target_compile_options(test_support PUBLIC -O0)

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
# tests/cli is written for a POSIX shell, and tests/windows tries the commands on Windows.
if(WIN32)
  list(REMOVE_ITEM folders cli)
else()
  list(REMOVE_ITEM folders windows)
endif()
foreach(folder ${folders})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE test_support)
    # Windows looks for a DLL beside the program.
    if(NOT WIN32)
      set_target_properties(test_${folder} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    endif()
    add_test(NAME ${folder} COMMAND test_${folder})
  endif()
endforeach()

target_link_libraries(test_toolkit PRIVATE epanet2)
target_link_libraries(test_threads PRIVATE epanet2)
if(WIN32)
  target_link_libraries(test_windows PRIVATE epanet2)
elseif(CMAKE_CROSSCOMPILING_EMULATOR)
  # The tests start our programs through these scripts.
  string(JOIN " " emulator ${CMAKE_CROSSCOMPILING_EMULATOR})
  foreach(program loopflow loopflow-generate)
    file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/emulated/bin/${program}
      CONTENT "#!/bin/sh\nexec ${emulator} '$<TARGET_FILE:${program}>' \"$@\"\n"
      FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  endforeach()
endif()
add_dependencies(test_compare loopflow loopflow-generate epanet2)

# A sanitizer's library cannot be loaded into an ordinary Python.
if(NOT LOOPFLOW_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  set(LOOPFLOW_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest, pandas, matplotlib and Dask's distributed")
  add_test(NAME python COMMAND ${LOOPFLOW_PYTHON} -m pytest -q WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/python;LOOPFLOW_BUILD=${PROJECT_BINARY_DIR}")
endif()

# The longest start first, so that no core waits for them at the end.
set_tests_properties(study rescue PROPERTIES COST 1000)

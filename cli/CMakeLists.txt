loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(loopflow ${sources})
target_link_libraries(loopflow PRIVATE loopflow_io CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

# Loading shared libraries is most of a small model's run.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT LOOPFLOW_SANITIZE)
  target_link_options(loopflow PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed LINKER:--gc-sections)
endif()

loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(loopflow ${sources})
target_link_libraries(loopflow PRIVATE loopflow_io CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(loopflow_analysis OBJECT ${sources})
target_link_libraries(loopflow_analysis PRIVATE loopflow_engine fmt::fmt-header-only nlohmann_json::nlohmann_json Threads::Threads)
# Plain loops over every node and link, which -O2 leaves scalar.
set_source_files_properties(run/period_builder.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-fno-trapping-math" SKIP_UNITY_BUILD_INCLUSION ON)

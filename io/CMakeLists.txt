loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
# Users link one library for all the layers above the engine.
add_library(loopflow_io STATIC ${sources} $<TARGET_OBJECTS:loopflow_platform> $<TARGET_OBJECTS:loopflow_analysis>)
add_library(loopflow::io ALIAS loopflow_io)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS LOOPFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(loopflow_io PUBLIC loopflow_engine fmt::fmt Threads::Threads)
set_source_files_properties(fmt_runtime.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
include(page/page.cmake)

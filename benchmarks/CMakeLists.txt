loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/generator)
add_executable(loopflow-generate ${sources})
target_include_directories(loopflow-generate PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(loopflow-generate PRIVATE fmt::fmt-header-only)

add_executable(loopflow-measure measure/main.cpp measure/toolkit_loops.cpp)
target_link_libraries(loopflow-measure PRIVATE loopflow_io ${CMAKE_DL_LIBS})

add_executable(loopflow-survey survey/main.cpp ${PROJECT_SOURCE_DIR}/tests/support/state_check.cpp)
target_link_libraries(loopflow-survey PRIVATE loopflow_io)

loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(loopflow_engine STATIC ${sources})
add_library(loopflow::engine ALIAS loopflow_engine)
target_compile_features(loopflow_engine PUBLIC cxx_std_20)
target_compile_options(loopflow_engine PRIVATE $<$<CONFIG:Release>:-O3>)
target_include_directories(loopflow_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_include_directories(loopflow_engine SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR} ${HIGHWAY_INCLUDE_DIR} ${Boost_INCLUDE_DIRS})
target_link_libraries(loopflow_engine PRIVATE ${CHOLMOD_LIBRARIES} ${CMAKE_THREAD_LIBS_INIT})
# Highway can compile only one file of a translation unit for several instruction sets.
set_source_files_properties(study/lanes/lane_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Plain loops over every node and link, which -O2 leaves scalar.
set_source_files_properties(quality/snapshot.cpp PROPERTIES COMPILE_OPTIONS -O3 SKIP_UNITY_BUILD_INCLUSION ON)

# The headers and the sources beside them serve every system. Each system has a folder for the rest.
if(WIN32)
  set(system windows)
else()
  set(system posix)
endif()
file(GLOB sources CONFIGURE_DEPENDS *.cpp ${system}/*.cpp)
add_library(loopflow_platform OBJECT ${sources})
target_link_libraries(loopflow_platform PRIVATE loopflow_engine fmt::fmt-header-only)

# The headers and the sources beside them serve every system. Each system has a folder for the rest.
file(GLOB sources CONFIGURE_DEPENDS *.cpp posix/*.cpp)
add_library(loopflow_platform OBJECT ${sources})
target_link_libraries(loopflow_platform PRIVATE loopflow_engine fmt::fmt)

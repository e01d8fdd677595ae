# Compiled libraries come only from the target's own folder. Those that are only headers are this machine's.

set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(LOOPFLOW_HOST_HEADERS /usr/include CACHE PATH "")

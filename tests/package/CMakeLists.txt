# Programs that know loopflow only as an installed package. .ci/checks/package builds them.
cmake_minimum_required(VERSION 3.22)
project(loopflow_clients C CXX)

find_package(loopflow REQUIRED COMPONENTS epanet2 engine io)

add_executable(c_client client.c)
target_link_libraries(c_client PRIVATE loopflow::epanet2)

add_executable(cxx_client client.cpp)
target_link_libraries(cxx_client PRIVATE loopflow::engine loopflow::io)

# The check writes these two sources into the folder GENERATED.
add_executable(example ${GENERATED}/example.cpp ${GENERATED}/released.cpp)
target_link_libraries(example PRIVATE loopflow::engine loopflow::io)

# Each <name>_fuzzer.cpp here is the libFuzzer target <name>_fuzzer. scripts/fuzz builds and runs one.

file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source ${fuzzers})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${name} PRIVATE loopflow_io)
endforeach()

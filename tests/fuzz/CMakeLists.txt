# Each <name>_fuzzer.cpp here is the libFuzzer target <name>_fuzzer. scripts/fuzz builds and runs one.

# Instrumenting the whole library takes minutes, so a fuzzer may list the only sources that it reaches.
set(inp_fuzzer_reaches
  io/inp/*.cpp io/check/*.cpp io/files/*.cpp io/error_text.cpp io/text.cpp io/labels/labels.cpp
  engine/model/geometry.cpp engine/model/id_index.cpp engine/model/units.cpp engine/model/validate.cpp
  engine/laws/curve.cpp engine/laws/pump.cpp engine/topology/graph.cpp)
set(rpt_fuzzer_reaches
  io/results/report_*.cpp io/results/run_log.cpp io/results/words.cpp io/inp/text/values.cpp io/labels/labels.cpp io/text.cpp
  engine/model/id_index.cpp engine/model/units.cpp)
set(out_fuzzer_reaches
  io/results/binary_reader.cpp analysis/compare/aligned_results.cpp analysis/compare/comparison.cpp analysis/compare/comparison_text.cpp
  analysis/compare/differences.cpp analysis/compare/equations.cpp analysis/compare/findings.cpp analysis/compare/parting.cpp
  analysis/compare/tolerances.cpp io/export/quantities.cpp io/labels/labels.cpp io/text.cpp engine/laws/*.cpp
  engine/model/geometry.cpp engine/model/id_index.cpp engine/model/state.cpp engine/model/units.cpp
  engine/simulation/demands.cpp engine/topology/graph.cpp)

file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source ${fuzzers})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  if(DEFINED ${name}_reaches)
    list(TRANSFORM ${name}_reaches PREPEND ${PROJECT_SOURCE_DIR}/)
    file(GLOB reached CONFIGURE_DEPENDS ${${name}_reaches})
    target_sources(${name} PRIVATE ${reached})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(${name} PRIVATE fmt::fmt)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
  else()
    target_link_libraries(${name} PRIVATE loopflow_io)
  endif()
endforeach()

loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(epanet2 SHARED ${sources})
add_library(loopflow::epanet2 ALIAS epanet2)
target_include_directories(epanet2 PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(epanet2 PRIVATE loopflow_io nlohmann_json::nlohmann_json)

# The version script alone decides what is exported. Calls within the library are bound to it when it is linked, so that
# none can reach another libepanet2, or another CHOLMOD, in the same process.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(epanet2 PROPERTIES CXX_VISIBILITY_PRESET default LINK_DEPENDS ${exports})
target_compile_options(epanet2 PRIVATE -fno-semantic-interposition)
target_link_options(epanet2 PRIVATE
  LINKER:--version-script=${exports} LINKER:--exclude-libs,ALL LINKER:-Bsymbolic LINKER:--as-needed)

# Hosts such as conda's Python and MATLAB bring an older libstdc++ of their own. Like EPANET's, this library needs none.
if(NOT LOOPFLOW_SANITIZE)
  target_link_options(epanet2 PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections LINKER:--no-undefined)
endif()

loopflow_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(epanet2 SHARED ${sources})
add_library(loopflow::epanet2 ALIAS epanet2)
target_include_directories(epanet2 PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(epanet2 PRIVATE loopflow_io nlohmann_json::nlohmann_json)

if(WIN32)
  # It exports what the headers declare, under EPANET's names. On 64-bit Windows there is only one calling convention.
  file(GLOB headers include/*.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  set(exports "")
  foreach(header ${headers})
    file(READ ${header} text)
    string(REGEX MATCHALL "\nint (EN|LF)[A-Za-z0-9_]+" names "${text}")
    list(TRANSFORM names REPLACE "int " "  ")
    string(JOIN "" exports "${exports}" ${names})
  endforeach()
  file(CONFIGURE OUTPUT epanet2.def CONTENT "LIBRARY epanet2.dll\nEXPORTS${exports}\n")
  target_sources(epanet2 PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/epanet2.def)
  set_target_properties(epanet2 PROPERTIES PREFIX "" IMPORT_PREFIX "" IMPORT_SUFFIX .lib)
  return()
endif()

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

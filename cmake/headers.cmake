# The C++ headers as users get them: which are public, and the old paths of those that have moved.

# Sets `result` to the lines of a list in this folder, without its comments.
function(read_header_list result name)
  file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/${name} lines REGEX "^[a-z]")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/${name})
  set(${result} ${lines} PARENT_SCOPE)
endfunction()

set(forwarding_folder ${PROJECT_BINARY_DIR}/forwarding)
read_header_list(moves moved_headers.txt)
foreach(move ${moves})
  string(REPLACE " " ";" new_paths ${move})
  list(POP_FRONT new_paths old_path)
  list(TRANSFORM new_paths REPLACE "(.+)" "#include \"\\1\"\n")
  string(JOIN "" includes ${new_paths})
  file(CONFIGURE OUTPUT ${forwarding_folder}/${old_path}
    CONTENT "#pragma once\n\n// This header has moved.\n${includes}")
endforeach()
# For a project that builds loopflow as a part of itself.
target_include_directories(loopflow_engine INTERFACE $<BUILD_INTERFACE:${forwarding_folder}>)

# Installs the headers of these layers, with a notice above each that is not public.
function(install_cxx_headers destination)
  install(DIRECTORY ${ARGN} ${forwarding_folder}/ DESTINATION ${destination} FILES_MATCHING PATTERN *.hpp)
  list(TRANSFORM ARGN APPEND /*.hpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE internal CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
  read_header_list(public public_headers.txt)
  list(REMOVE_ITEM internal ${public})
  install(CODE "set(folder \"${destination}\")\n  set(internal \"${internal}\")")
  install(SCRIPT ${CMAKE_CURRENT_LIST_DIR}/mark_internal.cmake)
endfunction()

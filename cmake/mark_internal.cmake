# Runs during the installation. Puts a notice above each of the headers `internal` in `folder`.

set(notice "// Internal to loopflow, and may change in any release. cpp.md in the manual lists the public headers.")
cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
foreach(header ${internal})
  set(path "$ENV{DESTDIR}${folder}/${header}")
  file(READ "${path}" text)
  if(NOT text MATCHES "^// Internal")
    file(WRITE "${path}" "${notice}\n${text}")
  endif()
endforeach()

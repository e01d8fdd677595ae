# Joins NAME.html in WEB with the files that it needs, starting from the module SCRIPT, and writes the document to OUTPUT
# as the C++ function NAME_template().

cmake_minimum_required(VERSION 3.22)

# Appends a module to `script`, after those that it imports. The modules then share one scope, so their import lines
# go, and their top-level names must differ.
function(append_module name)
  list(APPEND appended ${name})
  file(READ ${WEB}/${name} text)
  string(REGEX MATCHALL "from '\\./[a-z_]+\\.js'" imports "${text}")
  foreach(import ${imports})
    string(REGEX MATCH "[a-z_]+\\.js" module "${import}")
    if(NOT module IN_LIST appended)
      append_module(${module})
    endif()
  endforeach()
  string(REGEX REPLACE "\nimport [^;]+;" "" text "${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  set(script "${script}${text}" PARENT_SCOPE)
  set(appended ${appended} PARENT_SCOPE)
endfunction()

append_module(${SCRIPT})
file(READ ${WEB}/page.css style)
file(READ ${WEB}/${NAME}.html page)
foreach(part head.html finder.html map.html)
  file(READ ${WEB}/${part} markup)
  string(REPLACE "<!-- ${part} -->\n" "${markup}" page "${page}")
endforeach()
string(REPLACE "/* page.css */" "${style}" page "${page}")
string(REPLACE "/* ${SCRIPT} */" "${script}" page "${page}")
file(WRITE ${OUTPUT} "#include <string_view>

namespace loopflow {
std::string_view ${NAME}_template() { return R\"page(${page})page\"; }
}
")

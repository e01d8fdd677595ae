# Adds the web pages' templates to loopflow_io.
file(GLOB web_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/web/*)
function(embed_page name script)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${name}_template.cpp)
  add_custom_command(OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DWEB=${CMAKE_CURRENT_LIST_DIR}/web -DNAME=${name} -DSCRIPT=${script} -DOUTPUT=${source}
      -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
    DEPENDS ${web_files} ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
    COMMENT "Embedding ${name}.html")
  target_sources(loopflow_io PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
embed_page(page main.js)
embed_page(study study.js)
target_link_libraries(loopflow_io PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The zip for Windows: the program and the DLL at its top, and what a C client needs.

install(TARGETS loopflow epanet2 RUNTIME DESTINATION . ARCHIVE DESTINATION lib)
install(FILES ${PROJECT_BINARY_DIR}/toolkit/epanet2.def DESTINATION lib)
install(DIRECTORY toolkit/include/ DESTINATION include)
install(FILES LICENSE DESTINATION . RENAME LICENSE.txt)
install(FILES README.md networks/town.inp DESTINATION .)
install(DIRECTORY docs ${licence_folder} DESTINATION . PATTERN *.in EXCLUDE)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR ZIP)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_FILE_NAME loopflow-${PROJECT_VERSION}-windows-x64)
  include(CPack)
endif()

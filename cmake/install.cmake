# What `cmake --install` and CPack deliver.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/loopflow)
set(cxx_header_folder ${CMAKE_INSTALL_INCLUDEDIR}/loopflow)

install(TARGETS loopflow)
configure_file(docs/loopflow.1.in loopflow.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/loopflow.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs/ ${licence_folder} DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN *.in EXCLUDE)
install(FILES networks/town.inp DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The C toolkit.
install(TARGETS epanet2 EXPORT loopflow-toolkit INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY toolkit/include/ TYPE INCLUDE)
install(EXPORT loopflow-toolkit NAMESPACE loopflow:: DESTINATION ${package_folder})

# The C++ libraries. They are exported apart, so that a C project needs none of their dependencies.
foreach(layer engine io)
  set_target_properties(loopflow_${layer} PROPERTIES EXPORT_NAME ${layer})
  install(TARGETS loopflow_${layer} EXPORT loopflow-${layer} INCLUDES DESTINATION ${cxx_header_folder})
  install(EXPORT loopflow-${layer} NAMESPACE loopflow:: DESTINATION ${package_folder})
endforeach()
install_cxx_headers(${cxx_header_folder} engine platform io analysis)

configure_package_config_file(cmake/loopflow-config.cmake.in loopflow-config.cmake
  INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(loopflow-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/loopflow-config.cmake ${PROJECT_BINARY_DIR}/loopflow-config-version.cmake
  DESTINATION ${package_folder})

# Paths in the pkg-config file start from the file itself, since the prefix can be chosen as late as the installation.
file(RELATIVE_PATH pkgconfig_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/loopflow.pc.in loopflow.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/loopflow.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The loopflow project")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  if(CMAKE_CROSSCOMPILING AND CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
    set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE arm64)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS libc6)
  else()
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  endif()
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libsuitesparse-dev, libfmt-dev, libuchardet-dev")
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The loopflow program, a replacement for EPANET's libepanet2.so, and headers.")
  include(CPack)
endif()

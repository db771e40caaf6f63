include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pairup)
get_target_property(library_type pairup_library TYPE)

install(TARGETS pairup_library EXPORT pairup-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/pairup TYPE INCLUDE)
install(EXPORT pairup-targets NAMESPACE pairup:: DESTINATION ${config_dir})

configure_file(cmake/pairup-config.cmake.in pairup-config.cmake @ONLY)
write_basic_package_version_file(pairup-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/pairup-config.cmake ${PROJECT_BINARY_DIR}/pairup-config-version.cmake
  DESTINATION ${config_dir})

# What `cmake --install` and `cpack` put in place. Every installed file finds the others by a
# relative path, so the tree can be installed to any prefix, or moved.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/silw)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
set(generated ${PROJECT_BINARY_DIR}/packaging)

install(TARGETS silw_program)
install(TARGETS silw EXPORT silw INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY src/include/silw TYPE INCLUDE)
install(DIRECTORY data/schemes data/problems data/matrices DESTINATION ${CMAKE_INSTALL_DATADIR}/silw)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)
install(FILES ${generated}/silw.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/silw.bash RENAME silw
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# The public headers include no other library's, so a user of silw::silw needs nothing else.
install(EXPORT silw FILE silw-targets.cmake NAMESPACE silw:: DESTINATION ${package_dir})
write_basic_package_version_file(${generated}/silw-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES packaging/silw-config.cmake ${generated}/silw-config-version.cmake
        DESTINATION ${package_dir})

file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/silw.pc.in ${generated}/silw.pc @ONLY)
install(FILES ${generated}/silw.pc DESTINATION ${pkgconfig_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The silw project")
set(CPACK_PACKAGE_DESCRIPTION
    "Decides whether a boundary treatment is stable with a finite difference scheme,
wherever the boundary cuts the grid, and exports its weights as source code.
This package has the program, the C library with its headers, and the Python module.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                                GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON) # the libraries, from the binaries themselves
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt, fonts-dejavu-core")
if(TARGET silw_python)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3 (>= 3.10), python3-cffi-backend, python3-numpy")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-matplotlib)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/prerm)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
endif()
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # and with it, ldconfig
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)

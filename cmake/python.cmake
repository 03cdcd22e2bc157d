# The Python module. The build lays out the package in python/silw of the build folder: links to its
# sources and to libsilw, and what describe_library.py makes from the headers and the questions.

# The system's Python comes first: it is the one that sees the distribution's packages.
if(NOT SILW_PYTHON)
  find_program(python_on_path python3)
  foreach(candidate /usr/bin/python3 ${python_on_path})
    execute_process(COMMAND ${candidate} -c "import cffi, sys; assert sys.version_info >= (3, 10)"
                    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(SILW_PYTHON ${candidate} CACHE FILEPATH "The Python, with cffi, that builds the module" FORCE)
      break()
    endif()
  endforeach()
endif()
if(NOT SILW_PYTHON)
  message(WARNING "No Python 3.10 with cffi was found, so the Python module is left out.")
  return()
endif()

set(SILW_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
    "Where the Python module is installed, under the prefix")
set(soname libsilw.so.${PROJECT_VERSION_MAJOR})
set(package ${PROJECT_BINARY_DIR}/python/silw)
set(package_source ${PROJECT_SOURCE_DIR}/src/python/silw)

set(generated ${package}/_headers.py ${package}/__init__.pyi)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${package_source}
     ${package_source}/*.py ${package_source}/*.pyi ${package_source}/py.typed)
list(TRANSFORM modules PREPEND ${package_source}/ OUTPUT_VARIABLE module_files)
file(GLOB stale LIST_DIRECTORIES false ${package}/*)
list(REMOVE_ITEM stale ${generated})
file(REMOVE ${stale} ${package}/${soname})
file(MAKE_DIRECTORY ${package})
foreach(module IN LISTS modules)
  file(CREATE_LINK ${package_source}/${module} ${package}/${module} SYMBOLIC)
endforeach()
file(CREATE_LINK ../../src/libsilw.so.${PROJECT_VERSION} ${package}/${soname} SYMBOLIC)

file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/include/silw/*.h)
set(generator ${PROJECT_SOURCE_DIR}/src/python/describe_library.py)
set(questions ${PROJECT_BINARY_DIR}/packaging/questions.json)
add_custom_command(OUTPUT ${generated}
  COMMAND ${SILW_PYTHON} -B ${generator} ${CMAKE_C_COMPILER} ${questions} ${package}
  DEPENDS ${headers} ${generator} ${questions} ${module_files}
          ${PROJECT_SOURCE_DIR}/src/python/bridge.h VERBATIM)
add_custom_target(silw_python ALL DEPENDS ${generated})
add_dependencies(silw_python silw silw_declarations_file)

# Installed, the module shares the library of the prefix. A wheel carries a copy: see setup.py.
set(destination ${SILW_INSTALL_PYTHONDIR}/silw)
get_filename_component(full_destination ${destination} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_library ${full_destination} ${CMAKE_INSTALL_FULL_LIBDIR})
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/packaging)
file(CREATE_LINK ${to_library}/libsilw.so.${PROJECT_VERSION}
     ${PROJECT_BINARY_DIR}/packaging/${soname} SYMBOLIC)
install(FILES ${module_files} ${generated} ${PROJECT_BINARY_DIR}/packaging/${soname}
        DESTINATION ${destination})

pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(silw_test_support STATIC ${support})
target_include_directories(silw_test_support PUBLIC .)
target_compile_definitions(silw_test_support PUBLIC SILW_PROGRAM="$<TARGET_FILE:silw_program>"
                                                    SILW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(silw_test_support PUBLIC silw_analysis silw_headers PkgConfig::CMOCKA
                                               ${CMAKE_DL_LIBS})

# <folder>/test_<name>.c is the test <folder>_<name>; bench/bench_<name>.c is a benchmark.
file(GLOB programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c bench/bench_*.c)
foreach(source IN LISTS programs)
  string(REGEX REPLACE "^(.*)/(test|bench)_(.*)\\.c$" "\\1_\\3" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE silw_test_support)
  add_dependencies(${name} silw_program)
  if(NOT source MATCHES "^bench/")
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600
                         ENVIRONMENT "OPENBLAS_NUM_THREADS=1;OMP_WAIT_POLICY=passive")
  endif()
endforeach()

# <folder>/test_<name>.sh gets the source and build folders. Scripts test packaging and the
# manual, to which the sanitizers add nothing.
if(NOT SILW_SANITIZE)
  file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.sh)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE "^(.*)/test_(.*)\\.sh$" "\\1_\\2" name ${script})
    add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${PROJECT_SOURCE_DIR}
                                  ${PROJECT_BINARY_DIR})
  endforeach()
endif()

# python/test_*.py, in two processes.
if(TARGET silw_python AND NOT SILW_SANITIZE)
  set(pytest ${SILW_PYTHON} -B -m pytest -q)
  set(folder ${CMAKE_CURRENT_SOURCE_DIR}/python)
  add_test(NAME python_schemes COMMAND ${pytest} ${folder}/test_schemes.py)
  add_test(NAME python COMMAND ${pytest} ${folder} --ignore ${folder}/test_schemes.py)
  set_tests_properties(python python_schemes PROPERTIES TIMEOUT 600 ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;SILW_BUILD_DIR=${PROJECT_BINARY_DIR};OMP_WAIT_POLICY=passive")
  # malloc counts the freed blocks in its per-thread cache as in use, which looks like a leak.
  set_property(TEST python APPEND PROPERTY ENVIRONMENT GLIBC_TUNABLES=glibc.malloc.tcache_count=0)
endif()

# released/ compares the program, the library and the module with what the releases gave.
if(TARGET silw_python)
  set(parts program)
  if(NOT SILW_SANITIZE)
    list(APPEND parts library module)
  endif()
  foreach(part IN LISTS parts)
    add_test(NAME released_${part} COMMAND ${SILW_PYTHON} -B -m pytest -q --tb=short
             -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/released/test_${part}.py)
    set_tests_properties(released_${part} PROPERTIES TIMEOUT 600 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;SILW_BUILD_DIR=${PROJECT_BINARY_DIR};OMP_WAIT_POLICY=passive")
  endforeach()
endif()

# `./run tests quick` runs the tests whose names match one of these: 30 s of CPU time in all.
set(quick scheme_.* questions_.* stability_range stability_rows stability_scan
          stability_undamped analysis_prove flow_arpack input_.* flow_geometry
          design_pieces analysis_verdicts packaging_help python_schemes)
list(JOIN quick "|" quick)
get_property(tests DIRECTORY PROPERTY TESTS)
list(FILTER tests INCLUDE REGEX "^(${quick})$")
set_tests_properties(${tests} PROPERTIES LABELS quick)

# The longest tests start first, so that none is left to run alone at the end.
foreach(name IN ITEMS python docs_examples flow_plane stability_general stability_halfline
                      stability_planted stability_proof stability_proof_kinds)
  if(TEST ${name})
    set_tests_properties(${name} PROPERTIES COST 100)
  endif()
endforeach()

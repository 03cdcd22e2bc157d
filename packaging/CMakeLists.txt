# Each generator writes one file from the declarations of the questions.
function(generate file source)
  add_executable(silw_${source} ${source}.c)
  target_compile_options(silw_${source} PRIVATE ${SILW_WARNINGS})
  target_link_libraries(silw_${source} PRIVATE silw_analysis)
  add_custom_command(OUTPUT ${file} COMMAND silw_${source} ${file} DEPENDS silw_${source} VERBATIM)
  add_custom_target(silw_${source}_file ALL DEPENDS ${file})
endfunction()

generate(silw.1 manual)
generate(silw.bash completion)
generate(questions.json declarations)

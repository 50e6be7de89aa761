# Tests of the cedc command as a user meets it, and of the manual. They are Python modules.
function(cedc_command_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "LABEL" "")
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m ${test_UNPARSED_ARGUMENTS}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    LABELS "${test_LABEL}"
    ENVIRONMENT "CEDC=$<TARGET_FILE:cedc>;CEDC_BUILD=${PROJECT_BINARY_DIR}")
endfunction()

function(cedc_python_test name module)
  cedc_command_test(commands.${name} unittest tests.commands.${module} ${ARGN})
endfunction()

cedc_python_test(programs programs_test.Programs)
cedc_python_test(small_workloads programs_test.SmallWorkloads)
cedc_python_test(large_workloads programs_test.LargeWorkloads LABEL unsanitized)
cedc_python_test(outputs outputs_test)
# A sanitizer reserves more address space than these allow.
cedc_python_test(large_programs limits_test.LargePrograms LABEL unsanitized)
cedc_python_test(runaway_checks limits_test.RunawayChecks LABEL unsanitized)
cedc_python_test(runaway_programs limits_test.RunawayPrograms LABEL unsanitized)
if(CEDC_INSTALL)
  cedc_python_test(moved_prefix install_test.MovedPrefix LABEL unsanitized)
  cedc_python_test(packages install_test.Packages LABEL unsanitized)
  cedc_python_test(fetched_targets install_test.FetchedTargets LABEL unsanitized)
endif()

file(GLOB transcripts CONFIGURE_DEPENDS transcripts/*.md)
foreach(page IN LISTS transcripts)
  cmake_path(GET page STEM name)
  cedc_command_test(commands.${name} tests.commands.transcript ${page})
endforeach()

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page IN LISTS pages)
  cmake_path(GET page STEM name)
  cedc_command_test(manual.${name} tests.commands.transcript ${page} LABEL unsanitized)
endforeach()

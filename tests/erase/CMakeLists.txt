cedc_unit_tests(erase cedc_erase rapidcheck)
target_compile_definitions(erase_tests PRIVATE CEDC_COMMAND="$<TARGET_FILE:cedc>")
add_dependencies(erase_tests cedc)

foreach(group IN ITEMS Arithmetic Code Cost)
  cedc_command_test(optimiser.${group} unittest tests.erase.optimiser_test.${group})
endforeach()

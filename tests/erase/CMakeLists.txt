cedc_unit_tests(erase cedc_erase)

foreach(group IN ITEMS Arithmetic Code Cost)
  cedc_command_test(optimiser.${group} unittest tests.erase.optimiser_test.${group})
endforeach()
foreach(group IN ITEMS Meaning Space Certificates)
  cedc_command_test(promise.${group} unittest tests.erase.promise_test.${group} LABEL unsanitized)
endforeach()

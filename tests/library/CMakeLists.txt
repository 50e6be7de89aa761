# The library and the examples in samples/. Only the examples' own runs gain from the sanitizers.
cedc_command_test(library.Examples unittest tests.library.library_test.Examples)
foreach(group IN ITEMS Sources Costs Allocation MachineCode)
  cedc_command_test(library.${group} unittest tests.library.library_test.${group} LABEL unsanitized)
endforeach()

cedc_command_test(coerce.cases unittest tests.coerce.coerce_test)

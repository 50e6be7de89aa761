cedc_command_test(coerce.cases unittest tests.coerce.coerce_test)
cedc_command_test(coerce.twins tests.coerce.twins 50)

cedc_command_test(extensions.checking unittest tests.extensions.extensions_test.Checking)
cedc_command_test(extensions.values unittest tests.extensions.extensions_test.Values LABEL unsanitized)

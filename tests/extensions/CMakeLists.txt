cedc_command_test(extensions.all unittest tests.extensions.extensions_test)

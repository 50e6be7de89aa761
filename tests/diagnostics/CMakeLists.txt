cedc_command_test(diagnostics.codes unittest tests.diagnostics.codes_test LABEL unsanitized)

cedc_command_test(layout.includes unittest tests.layout.includes_test LABEL unsanitized)

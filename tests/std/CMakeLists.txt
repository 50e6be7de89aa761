# The standard library, actions and the tools in samples/tools.
cedc_command_test(std.actions unittest tests.std.actions_test)
cedc_command_test(std.properties unittest tests.std.properties_test LABEL unsanitized)
cedc_command_test(std.tools unittest tests.std.tools_test LABEL unsanitized)

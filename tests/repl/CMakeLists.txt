cedc_command_test(repl.Piped unittest tests.repl.repl_test.Piped)
cedc_command_test(repl.Terminal unittest tests.repl.repl_test.Terminal)

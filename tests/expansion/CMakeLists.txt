cedc_command_test(expansion.verdicts unittest tests.expansion.expansion_test.Verdicts)
cedc_command_test(expansion.texts unittest tests.expansion.expansion_test.Texts)

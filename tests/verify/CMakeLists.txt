cedc_command_test(verify.alone unittest tests.verify.verify_test.Alone)
cedc_command_test(verify.together unittest tests.verify.verify_test.Together LABEL unsanitized)

cedc_command_test(verify.alone unittest tests.verify.verify_test.Alone)

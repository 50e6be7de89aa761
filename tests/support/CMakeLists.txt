cedc_unit_tests(support cedc_support)

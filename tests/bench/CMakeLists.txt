cedc_unit_tests(bench cedc_driver)
add_test(NAME bench.command COMMAND Python3::Interpreter -B -m unittest tests.bench.bench_test
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(bench.command PROPERTIES ENVIRONMENT "CEDC=$<TARGET_FILE:cedc>")

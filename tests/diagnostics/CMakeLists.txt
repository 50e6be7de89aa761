add_test(NAME diagnostics.codes
         COMMAND Python3::Interpreter -B -m unittest tests.diagnostics.codes_test
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(diagnostics.codes PROPERTIES LABELS unsanitized)

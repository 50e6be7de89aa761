# Each folder with a CMakeLists.txt holds the tests of one stage or one feature. A test that cannot
# run under the sanitizers, or gains nothing from them, has the label `unsanitized`.
find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

cedc_add_folders()

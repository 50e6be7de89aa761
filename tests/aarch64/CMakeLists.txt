# `--target aarch64-linux-gnu`, under QEMU. Other suites run that way too, with CEDC_TARGET set.
cedc_command_test(aarch64.Refusals unittest tests.aarch64.aarch64_test.Refusals LABEL unsanitized)

find_program(CEDC_QEMU qemu-aarch64)
if(NOT TARGET cedc_cross_runtime OR NOT CEDC_QEMU)
  return()
endif()

set(embedding tests.embedding.embedding_test)
cedc_command_test(aarch64.Programs unittest tests.aarch64.aarch64_test.Programs)
cedc_command_test(aarch64.embedding unittest ${embedding}.Samples.test_glossary
                  ${embedding}.Linking.test_two_libraries_share_a_runtime)
add_test(NAME aarch64.referee COMMAND referee 1 8 1)
set_property(TEST aarch64.Programs aarch64.embedding aarch64.referee
             APPEND PROPERTY ENVIRONMENT CEDC_TARGET=${CEDC_CROSS_TARGET})
if(CEDC_INSTALL)
  cedc_command_test(aarch64.CMake unittest tests.aarch64.aarch64_test.CMake)
endif()

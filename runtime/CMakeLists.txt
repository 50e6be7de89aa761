# The library that every compiled program links. It needs libc alone.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(cedc_runtime STATIC ${sources})
cedc_configure(cedc_runtime)
target_compile_definitions(cedc_runtime PRIVATE _GNU_SOURCE)
target_compile_options(cedc_runtime PRIVATE -ffunction-sections -fdata-sections
                                            $<$<CONFIG:Release>:-O2>)
set_target_properties(cedc_runtime PROPERTIES
  OUTPUT_NAME cedrt
  C_VISIBILITY_PRESET hidden
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/cedc)

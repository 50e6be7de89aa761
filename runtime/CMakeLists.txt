# The library that every compiled program links. It needs libc alone.
find_path(TOMMATH_INCLUDE_DIR tommath.h REQUIRED)
find_library(TOMMATH_ARCHIVE libtommath.a REQUIRED)

function(cedc_runtime_part target)
  cedc_configure(${target})
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections
                                           $<$<CONFIG:Release>:-O2>)
  set_target_properties(${target} PROPERTIES C_VISIBILITY_PRESET hidden UNITY_BUILD OFF)
endfunction()

# What is used of LibTomMath is linked into one object with its only user, and its names are made
# local, so that they cannot meet those of a program's own copy.
add_library(cedc_large OBJECT numbers/large.c)
cedc_runtime_part(cedc_large)
target_include_directories(cedc_large PRIVATE ${TOMMATH_INCLUDE_DIR})
add_custom_command(OUTPUT large.o VERBATIM
  COMMAND ${CMAKE_LINKER} -r -o large.o $<TARGET_OBJECTS:cedc_large> ${TOMMATH_ARCHIVE}
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=ced_* --keep-global-symbol=__* large.o
  DEPENDS cedc_large $<TARGET_OBJECTS:cedc_large> ${TOMMATH_ARCHIVE})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/numbers/large\\.c$")
add_library(cedc_runtime STATIC ${sources} large.o)
cedc_runtime_part(cedc_runtime)
set_target_properties(cedc_runtime PROPERTIES
  OUTPUT_NAME cedrt
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/cedc)

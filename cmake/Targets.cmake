# Helpers that give every target of the project the same include path and warnings.

function(cedc_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                                           $<$<BOOL:${CEDC_WERROR}>:-Werror>)
endfunction()

# cedc_stage(NAME LIBRARY...): the static library cedc_NAME, from every C++ file below this folder.
function(cedc_stage name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(cedc_${name} STATIC ${sources})
  cedc_configure(cedc_${name})
  target_link_libraries(cedc_${name} PUBLIC ${ARGN})
endfunction()

# cedc_unit_tests(NAME LIBRARY...): the GoogleTest program NAME_tests, from this folder's C++ files.
function(cedc_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  cedc_configure(${name}_tests)
  target_compile_options(${name}_tests PRIVATE -O0)  # Optimising assertions only slows the build.
  target_compile_definitions(${name}_tests PRIVATE CEDC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_tests PRIVATE GTest::gmock GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST)
endfunction()

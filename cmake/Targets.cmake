# Helpers that give every target of the project the same include path, warnings and sanitizers.

include(${CMAKE_CURRENT_LIST_DIR}/Unity.cmake)

# What `cc` needs in order to link against this build's runtime.
set(CEDC_SANITIZE_FLAGS "")
if(CEDC_SANITIZE)
  set(CEDC_SANITIZE_FLAGS -fsanitize=${CEDC_SANITIZE})
  add_compile_options(${CEDC_SANITIZE_FLAGS} -fno-sanitize-recover=all -fno-sanitize=vptr
                      -fno-omit-frame-pointer)
  # These take a quarter of GCC's time on C++, and AddressSanitizer sees a null or wild pointer too.
  add_compile_options(
    "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-sanitize=null,alignment,pointer-overflow>")
  add_link_options(${CEDC_SANITIZE_FLAGS})
endif()

function(cedc_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                                           $<$<BOOL:${CEDC_WERROR}>:-Werror>)
  if(CMAKE_UNITY_BUILD)
    cedc_group_sources(${target})
  endif()
endfunction()

# For code that leaves the work to LLVM, to tools or to the other stages. This level builds a third
# faster than -O2 and as fast as -O0, which cannot use the precompiled headers.
function(cedc_cold target)
  if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O2")  # Any other level was asked for.
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  endif()
endfunction()

# Compiles the headers once, for all the targets that name the same GROUP. These must agree in their
# optimisation level and in being libraries or programs.
function(cedc_precompile target group)
  if(NOT CEDC_PRECOMPILE_HEADERS)
    return()
  endif()
  set(owner cedc_${group}_headers)
  if(NOT TARGET ${owner})
    set(source ${PROJECT_BINARY_DIR}/${owner}.cpp)
    file(CONFIGURE OUTPUT ${source} CONTENT "")
    add_library(${owner} OBJECT ${source})
    target_link_libraries(${owner} PRIVATE fmt::fmt)
    target_precompile_headers(${owner} PRIVATE
      <algorithm> <array> <deque> <functional> <map> <memory> <memory_resource> <optional> <span>
      <stdexcept> <string> <string_view> <unordered_map> <unordered_set> <variant> <vector>
      <fmt/core.h>)
    if(group STREQUAL "test")
      set_target_properties(${owner} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
      target_compile_options(${owner} PRIVATE -O0 -fPIE)
      target_link_libraries(${owner} PRIVATE GTest::gmock)
      target_precompile_headers(${owner} PRIVATE <filesystem> <gmock/gmock.h> <gtest/gtest.h>)
    endif()
  endif()
  target_link_libraries(${target} PRIVATE fmt::fmt)
  target_precompile_headers(${target} REUSE_FROM ${owner})
endfunction()

# cedc_stage(NAME LIBRARY...): the static library cedc_NAME, from every C++ file below this folder.
function(cedc_stage name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(cedc_${name} STATIC ${sources})
  cedc_configure(cedc_${name})
  cedc_precompile(cedc_${name} stage)
  target_link_libraries(cedc_${name} PUBLIC ${ARGN})
endfunction()

# cedc_unit_tests(NAME LIBRARY...): the GoogleTest program NAME_tests, from this folder's C++ files.
function(cedc_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  cedc_configure(${name}_tests)
  cedc_precompile(${name}_tests test)
  target_compile_options(${name}_tests PRIVATE -O0)  # Optimising assertions only slows the build.
  target_compile_definitions(${name}_tests PRIVATE CEDC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_tests PRIVATE GTest::gmock GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# cedc_command_test(NAME MODULE ARG... [LABEL label]): a test that runs a Python module, with the
# compiler's path in CEDC.
function(cedc_command_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "LABEL" "")
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m ${test_UNPARSED_ARGUMENTS}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    LABELS "${test_LABEL}"
    ENVIRONMENT "CEDC=$<TARGET_FILE:cedc>;CEDC_BUILD=${PROJECT_BINARY_DIR}")
endfunction()

# cedc_benchmark(NAME LIBRARY...): the Google Benchmark program NAME_bench, from this folder's C++
# files.
function(cedc_benchmark name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_bench ${sources})
  cedc_configure(${name}_bench)
  target_compile_definitions(${name}_bench PRIVATE CEDC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_bench PRIVATE benchmark::benchmark_main ${ARGN})
  add_dependencies(benchmarks ${name}_bench)
endfunction()

# cedc_add_folders(): every folder directly below this one that has a CMakeLists.txt.
macro(cedc_add_folders)
  file(GLOB folder_lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(folder_list IN LISTS folder_lists)
    get_filename_component(folder ${folder_list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endmacro()

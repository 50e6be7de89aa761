# The runtime alone, since a CMake project has only one C compiler. ../CrossRuntime.cmake builds it.
cmake_minimum_required(VERSION 3.25)
project(cedc_cross_runtime C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
get_filename_component(PROJECT_SOURCE_DIR ../.. ABSOLUTE)
include(../Targets.cmake)
add_subdirectory(${PROJECT_SOURCE_DIR}/runtime runtime)
set_target_properties(cedc_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${DESTINATION})

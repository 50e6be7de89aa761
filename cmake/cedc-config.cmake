# Read by find_package(cedc). Every path is relative to this file, so the prefix may be moved.
if(NOT CMAKE_C_COMPILER_LOADED AND NOT CMAKE_CXX_COMPILER_LOADED)
  enable_language(C)  # For linking.
endif()

if(NOT TARGET cedc::cedc)
  file(REAL_PATH "${CMAKE_CURRENT_LIST_DIR}" _cedc_prefix)  # /lib is a link to /usr/lib.
  get_filename_component(_cedc_prefix "${_cedc_prefix}/../../.." ABSOLUTE)
  add_executable(cedc::cedc IMPORTED)
  set_target_properties(cedc::cedc PROPERTIES IMPORTED_LOCATION "${_cedc_prefix}/bin/cedc")
  add_library(cedc::runtime STATIC IMPORTED)
  set_target_properties(cedc::runtime PROPERTIES
    IMPORTED_LOCATION "${_cedc_prefix}/lib/cedc/libcedrt.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_cedc_prefix}/include")
  unset(_cedc_prefix)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/cedc-functions.cmake")

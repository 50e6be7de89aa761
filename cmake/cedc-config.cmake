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
  set(_cedc_runtime "${_cedc_prefix}/lib/cedc")
  string(REPLACE arm64 aarch64 _cedc_processor "${CMAKE_SYSTEM_PROCESSOR}")
  if(_cedc_processor MATCHES "^(aarch64|x86_64)$" AND NOT _cedc_processor STREQUAL CMAKE_HOST_SYSTEM_PROCESSOR)
    string(APPEND _cedc_runtime /${_cedc_processor}-linux-gnu)
    set_target_properties(cedc::cedc PROPERTIES CEDC_OPTIONS --target=${_cedc_processor}-linux-gnu)
  endif()
  set_target_properties(cedc::runtime PROPERTIES
    IMPORTED_LOCATION "${_cedc_runtime}/libcedrt.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_cedc_prefix}/include")
  unset(_cedc_prefix)
  unset(_cedc_processor)
  unset(_cedc_runtime)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/cedc-functions.cmake")

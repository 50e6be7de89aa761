# The runtime for `--target aarch64-linux-gnu`, where there are a cross compiler and a LibTomMath for
# it. `./dev cross` provides both. The target cedc does not wait for it.
set(CEDC_CROSS_TARGET aarch64-linux-gnu)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  return()
endif()

find_program(CEDC_CROSS_COMPILER ${CEDC_CROSS_TARGET}-gcc)
find_file(CEDC_CROSS_TOMMATH lib/${CEDC_CROSS_TARGET}/libtommath.a
          PATHS ${PROJECT_BINARY_DIR}/cross/usr /usr NO_DEFAULT_PATH)
if(NOT CEDC_CROSS_COMPILER OR NOT CEDC_CROSS_TOMMATH)
  message(STATUS "No runtime for ${CEDC_CROSS_TARGET}: it needs a cross compiler and LibTomMath")
  return()
endif()

# The header is the same for every processor, but /usr/include holds the host's libc beside it.
find_file(tommath_header tommath.h PATHS ${PROJECT_BINARY_DIR}/cross/usr/include ${TOMMATH_INCLUDE_DIR}
          NO_DEFAULT_PATH NO_CACHE REQUIRED)
configure_file(${tommath_header} cross/include/tommath.h COPYONLY)

include(ExternalProject)
set(folder lib/cedc/${CEDC_CROSS_TARGET})
ExternalProject_Add(cedc_cross_runtime
  SOURCE_DIR ${CMAKE_CURRENT_LIST_DIR}/cross
  PREFIX ${PROJECT_BINARY_DIR}/cross/runtime
  CMAKE_ARGS --log-level=WARNING
             -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64
             -DCMAKE_C_COMPILER=${CEDC_CROSS_COMPILER} -DCMAKE_C_FLAGS= -DCMAKE_BUILD_TYPE=Release
             -DCEDC_WERROR=${CEDC_WERROR}
             -DTOMMATH_INCLUDE_DIR=${PROJECT_BINARY_DIR}/cross/include
             -DTOMMATH_ARCHIVE=${CEDC_CROSS_TOMMATH}
             -DDESTINATION=${PROJECT_BINARY_DIR}/${folder}
  BUILD_ALWAYS ON
  INSTALL_COMMAND "")
if(CEDC_INSTALL)
  install(FILES ${PROJECT_BINARY_DIR}/${folder}/libcedrt.a DESTINATION ${folder} OPTIONAL)
endif()

# Two targets: cedc_backend is linked into cedc, and loads the module cedc_llvm when it needs code.
file(GLOB sources CONFIGURE_DEPENDS *.cpp library/*.cpp)
add_library(cedc_backend STATIC ${sources})
cedc_configure(cedc_backend)
cedc_precompile(cedc_backend stage)
cedc_cold(cedc_backend)
target_link_libraries(cedc_backend PUBLIC cedc_erase PRIVATE ${CMAKE_DL_LIBS})
file(READ ../runtime/cedc.h runtime_header)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../runtime/cedc.h)
configure_file(library/runtime_header.h.in library/runtime_header.h @ONLY)
target_include_directories(cedc_backend PRIVATE ${PROJECT_BINARY_DIR})

find_package(LLVM CONFIG REQUIRED HINTS /usr/lib/llvm-19)
if(LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "cedc needs LLVM 19 (Debian's llvm-19-dev), and found ${LLVM_VERSION}. "
                      "Set LLVM_DIR to the folder of its LLVMConfig.cmake.")
endif()
file(GLOB sources CONFIGURE_DEPENDS flow/*.cpp llvm/*.cpp ../erase/ir/terms.cpp)
add_library(cedc_llvm MODULE ${sources})
cedc_configure(cedc_llvm)
cedc_cold(cedc_llvm)
# GCC takes LLVM's own operator new for a mismatch, where it inlines only half of the pair.
target_compile_options(cedc_llvm PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-mismatched-new-delete>)
target_include_directories(cedc_llvm SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
target_link_libraries(cedc_llvm PRIVATE LLVM)
foreach(processor IN ITEMS X86 AArch64)
  if(processor IN_LIST LLVM_TARGETS_TO_BUILD)
    target_compile_definitions(cedc_llvm PRIVATE CEDC_LLVM_HAS_${processor})
  endif()
endforeach()
set_target_properties(cedc_llvm PROPERTIES
  PREFIX ""
  OUTPUT_NAME cedc-llvm
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/cedc)
# Once installed, it needs a search path only for an LLVM that the system would not find.
get_target_property(llvm_library LLVM LOCATION)
file(REAL_PATH ${llvm_library} llvm_library)
cmake_path(GET llvm_library PARENT_PATH llvm_folder)
if(NOT llvm_folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
  set_target_properties(cedc_llvm PROPERTIES INSTALL_RPATH ${llvm_folder})
endif()

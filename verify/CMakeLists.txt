# The second checker. It links nothing else of the project.
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(cedc_verify STATIC ${sources})
cedc_configure(cedc_verify)

add_executable(cedc-verify main.cpp)
cedc_configure(cedc-verify)
target_link_libraries(cedc-verify PRIVATE cedc_verify Threads::Threads)
set_target_properties(cedc-verify PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(cedc cedc-verify)
if(CEDC_INSTALL)
  install(TARGETS cedc-verify DESTINATION bin)
endif()

# The cedc command. All but `main` is a library, so that tests can call it.
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(cedc_driver STATIC ${sources})
cedc_configure(cedc_driver)
cedc_precompile(cedc_driver stage)
cedc_cold(cedc_driver)
target_compile_definitions(cedc_driver PRIVATE CEDC_VERSION="${PROJECT_VERSION}")
target_link_libraries(cedc_driver
  PUBLIC cedc_frontend cedc_erase cedc_backend cedc_link
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads ${CMAKE_DL_LIBS})
# Optimising CLI11 would take longer than any other file, for no gain that shows.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0
                                                        SKIP_PRECOMPILE_HEADERS ON)

add_executable(cedc main.cpp)
cedc_configure(cedc)
target_link_libraries(cedc PRIVATE cedc_driver)
add_dependencies(cedc cedc_runtime cedc_llvm)
set_target_properties(cedc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The build folder is laid out as an installation is: see backend/link/installation.h.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/cedc)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/library ${PROJECT_BINARY_DIR}/share/cedc/lib SYMBOLIC)

if(CEDC_INSTALL)
  foreach(what IN ITEMS man bash zsh fish)
    add_custom_command(TARGET cedc POST_BUILD VERBATIM
                       COMMAND cedc generate ${what} > ${CMAKE_CURRENT_BINARY_DIR}/cedc.${what})
  endforeach()
endif()

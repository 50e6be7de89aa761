# What a project gets from FetchContent or add_subdirectory: the same as from find_package(cedc).
add_executable(cedc::cedc ALIAS cedc)

# Unlike cedc_runtime itself, this puts none of our source folders on the include path.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/runtime/cedc.h ${PROJECT_BINARY_DIR}/include/cedc.h SYMBOLIC)
add_library(cedc_public_runtime INTERFACE)
target_include_directories(cedc_public_runtime INTERFACE ${PROJECT_BINARY_DIR}/include)
target_link_libraries(cedc_public_runtime INTERFACE $<LINK_ONLY:cedc_runtime>)
add_library(cedc::runtime ALIAS cedc_public_runtime)
# A project with no build type would otherwise get an unoptimised collector.
target_compile_options(cedc_runtime PRIVATE $<$<CONFIG:>:-O2 -DNDEBUG>)

include(cmake/cedc-functions.cmake)

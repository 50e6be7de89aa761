file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(cedc_generator STATIC ${sources})
cedc_configure(cedc_generator)
target_compile_options(cedc_generator PRIVATE -O0)  # It is quick to run, and slow to optimise.
target_link_libraries(cedc_generator PUBLIC fmt::fmt)

add_executable(show-case tool/show_case.cpp)
cedc_configure(show-case)
target_link_libraries(show-case PRIVATE cedc_generator)

add_subdirectory(test)

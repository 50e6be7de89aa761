add_subdirectory(generator)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(referee ${sources})
cedc_configure(referee)
target_compile_definitions(referee PRIVATE CEDC_COMMAND="$<TARGET_FILE:cedc>")
target_link_libraries(referee PRIVATE cedc_erase cedc_generator)
add_dependencies(referee cedc)

if(CEDC_SANITIZE)
  add_test(NAME referee.batch COMMAND referee 1 24 6)
else()
  add_test(NAME referee.batch COMMAND referee 1 400 20)
endif()
set_tests_properties(referee.batch PROPERTIES COST 100)  # The longest test starts first.

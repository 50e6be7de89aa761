# programs.ir is compiled in each of the code generator's ways and linked into the test program, so
# that the code generator and the runtime are tested with no front end, and under the sanitizers.
add_executable(compile_ir tool/compile_ir.cpp)
cedc_configure(compile_ir)
target_link_libraries(compile_ir PRIVATE cedc_backend)

cedc_unit_tests(backend cedc_backend cedc_runtime)
target_compile_definitions(backend_tests PRIVATE CEDC_LLVM_MODULE="$<TARGET_FILE:cedc_llvm>")
foreach(level IN ITEMS plain optimized mixed bytecode)
  add_custom_command(OUTPUT ${level}.o
    COMMAND compile_ir $<TARGET_FILE:cedc_llvm> ${CMAKE_CURRENT_SOURCE_DIR}/programs.ir ${level}
    DEPENDS compile_ir cedc_llvm programs.ir
    VERBATIM)
  target_sources(backend_tests PRIVATE ${level}.o)
endforeach()

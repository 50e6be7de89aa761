cedc_benchmark(embedding cedc_runtime)
add_custom_command(OUTPUT trivial.o trivial.h
  COMMAND cedc compile ${CMAKE_CURRENT_SOURCE_DIR}/trivial.ced --emit obj
          --export next --export first --export same -o trivial.o
  DEPENDS cedc cedc_llvm trivial.ced
  VERBATIM)
target_sources(embedding_bench PRIVATE trivial.o)

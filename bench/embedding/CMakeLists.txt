cedc_benchmark(embedding cedc_runtime)
add_custom_command(OUTPUT trivial.o trivial.h
  COMMAND cedc compile ${CMAKE_CURRENT_SOURCE_DIR}/trivial.ced --emit obj
          --export next --export first --export same --export once -o trivial.o
  DEPENDS cedc cedc_llvm trivial.ced
  VERBATIM)
add_custom_command(OUTPUT sort.o sort.h
  COMMAND cedc compile ${PROJECT_SOURCE_DIR}/samples/c/sort.ced --emit obj
          --export sort --export sortFrom -o sort.o
  DEPENDS cedc cedc_llvm ${PROJECT_SOURCE_DIR}/samples/c/sort.ced
  VERBATIM)
target_sources(embedding_bench PRIVATE trivial.o sort.o)

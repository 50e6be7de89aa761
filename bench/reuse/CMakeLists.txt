# Each Cedille program is compiled twice: as NAME_O2, and without the optimiser as NAME_O0. The
# programs give their exports the same C names, which subjects.h declares.
cedc_benchmark(reuse cedc_driver cedc_runtime)

set(list_exports make len=count keep v2lByCopy=forget_linear l2vByCopy=enrich_linear
    v2l!=forget_free l2v!=enrich_free appL=append_lists appV=append_vectors
    forgetLinear=append_lists_linear enrichLinear=append_vectors_linear
    forgetFree=append_lists_free enrichFree=append_vectors_free)
set(term_exports make uses=count keep t2rByCopy=forget_linear r2tByCopy=enrich_linear
    t2r!=forget_free r2tP!=enrich_free stepR=step_raw stepDirect=step_direct
    stepLinear=step_linear stepT=step_free)

function(reuse_subject name)
  list(TRANSFORM ARGN PREPEND --export= OUTPUT_VARIABLE flags)
  foreach(level IN ITEMS 2 0)
    set(object ${CMAKE_CURRENT_BINARY_DIR}/${name}_O${level}.o)
    add_custom_command(OUTPUT ${object}
      COMMAND cedc compile ${CMAKE_CURRENT_SOURCE_DIR}/${name}.ced --emit obj -O${level} ${flags}
              -o ${object} --depfile ${object}.d
      DEPENDS cedc cedc_llvm
      DEPFILE ${object}.d
      VERBATIM)
    target_sources(reuse_bench PRIVATE ${object})
  endforeach()
endfunction()

reuse_subject(church ${list_exports})
reuse_subject(mendler ${list_exports})
reuse_subject(declared ${list_exports})
reuse_subject(stlc ${term_exports})

cedc_stage(link cedc_support)
target_compile_definitions(cedc_link PRIVATE CEDC_SANITIZE_FLAGS="${CEDC_SANITIZE_FLAGS}")

cedc_stage(support)

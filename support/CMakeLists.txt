cedc_stage(support fmt::fmt)

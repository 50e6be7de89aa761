cedc_stage(erase cedc_frontend fmt::fmt)

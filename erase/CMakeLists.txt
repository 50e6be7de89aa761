find_library(TOMMATH_ARCHIVE libtommath.a REQUIRED)

cedc_stage(erase cedc_frontend fmt::fmt ${TOMMATH_ARCHIVE})

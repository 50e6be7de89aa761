find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)
find_library(TOMMATH_LIBRARY tommath REQUIRED)
find_package(nlohmann_json REQUIRED)

cedc_stage(frontend cedc_support fmt::fmt)
target_link_libraries(cedc_frontend PRIVATE ${UTF8PROC_LIBRARY} ${TOMMATH_LIBRARY}
                                            nlohmann_json::nlohmann_json)

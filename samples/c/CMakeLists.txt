# A project of its own, against an installed cedc:
#   cmake -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.25)
project(cedc_samples C)
find_package(cedc REQUIRED)

cedc_add_library(sort SOURCE sort.ced EXPORTS sort)
add_executable(sort_main sort_main.c)
target_link_libraries(sort_main PRIVATE sort)

cedc_add_library(vectors SOURCE vectors.ced EXPORTS append head v2l!=to_list)
add_executable(vectors_main vectors_main.c)
target_link_libraries(vectors_main PRIVATE vectors)

cedc_add_library(glossary SOURCE glossary.ced EXPORTS typeset)
add_executable(glossary_main glossary_main.c)
target_link_libraries(glossary_main PRIVATE glossary)

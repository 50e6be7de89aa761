# Each folder with a CMakeLists.txt holds the benchmarks of one topic.
find_package(benchmark REQUIRED)
add_custom_target(benchmarks)

cedc_add_folders()

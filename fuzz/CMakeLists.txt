# Each fuzzer NAME_fuzzer gets a folder NAME.seeds beside it. `./dev fuzz` builds and runs them.
add_custom_target(fuzzers)

function(cedc_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 FUZZER "" "" "SOURCES;LIBRARIES;SEEDS")
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp ${FUZZER_SOURCES})
  cedc_configure(${name}_fuzzer)
  target_compile_definitions(${name}_fuzzer PRIVATE CEDC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_fuzzer PRIVATE ${FUZZER_LIBRARIES})
  target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name}_fuzzer)

  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}.seeds)
  foreach(seed IN LISTS FUZZER_SEEDS)
    file(SHA1 ${seed} hash)
    file(COPY_FILE ${seed} ${CMAKE_CURRENT_BINARY_DIR}/${name}.seeds/${hash})
  endforeach()
endfunction()

file(GLOB_RECURSE programs ${PROJECT_SOURCE_DIR}/library/*.ced ${PROJECT_SOURCE_DIR}/samples/*.ced
     ${PROJECT_SOURCE_DIR}/tests/*.ced)
file(GLOB values seeds/*)

cedc_fuzzer(parser SOURCES token_mutator.cpp LIBRARIES cedc_frontend
            SEEDS ${programs} ${PROJECT_SOURCE_DIR}/tests/syntax/faults.golden)
cedc_fuzzer(checker SOURCES token_mutator.cpp LIBRARIES cedc_frontend SEEDS ${programs})
cedc_fuzzer(arguments LIBRARIES cedc_runtime SEEDS ${values})
cedc_fuzzer(verify LIBRARIES cedc_verify)

# The seeds of the second checker are its own tests, each after their prelude.
set(written ${PROJECT_SOURCE_DIR}/tests/verify)
file(READ ${written}/prelude.ced prelude)
file(READ ${written}/near-misses.txt accepted)
file(READ ${written}/attempts.txt refused)
string(REGEX MATCHALL "\n[^=\n][^\n]*(\n[^=\n][^\n]*)*" texts "${refused}")
foreach(text IN LISTS accepted texts)
  string(SHA1 hash "${text}")
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/verify.seeds/${hash} "${prelude}${text}")
endforeach()

# Builds Cedille sources into ordinary CMake targets.
#
#   cedc_add_executable(TARGET SOURCE file [ENTRY term] [BYTES] [common...])
#   cedc_add_library(TARGET SOURCE file EXPORTS name[=c_name]... [SHARED] [common...])
#   common: [INCLUDE_DIRECTORIES folder...] [OPTIONS flag...]
#
# A library's header is TARGET.h, and its C names start with TARGET_.
cmake_policy(PUSH)
cmake_policy(VERSION 3.20)  # The first that reads a depfile with Make as well as with Ninja.

# Makes the paths absolute, apart from what is inside a generator expression or starts with one.
function(_cedc_absolute paths_variable)
  set(result "")
  set(depth 0)
  foreach(path IN LISTS ${paths_variable})
    if(depth EQUAL 0 AND NOT path MATCHES "^\\$<")
      cmake_path(ABSOLUTE_PATH path NORMALIZE)
    endif()
    list(APPEND result "${path}")
    if(depth GREATER 0 OR path MATCHES "\\$<")
      string(REGEX MATCHALL "\\$<" opened "${path}")
      string(REGEX MATCHALL ">" closed "${path}")
      list(LENGTH opened opened)
      list(LENGTH closed closed)
      math(EXPR depth "${depth} + ${opened} - ${closed}")
    endif()
  endforeach()
  set(${paths_variable} "${result}" PARENT_SCOPE)
endfunction()

# Adds the rule for TARGET's object and, with HEADER, for its header. It reads the caller's arg_*.
function(_cedc_compile target outputs_variable)
  cmake_parse_arguments(PARSE_ARGV 2 own HEADER "" FLAGS)
  if(NOT DEFINED arg_SOURCE)
    message(FATAL_ERROR "The Cedille target ${target} needs a SOURCE")
  elseif(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "The Cedille target ${target} got unknown words: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  set(source "${arg_SOURCE}")
  _cedc_absolute(source)
  # The folders go through a property, so that a comma in one is not taken for a separator.
  set(folders "$<TARGET_GENEX_EVAL:${target},$<TARGET_PROPERTY:${target},CEDC_INCLUDE_DIRECTORIES>>")
  set(folders "$<FILTER:${folders},INCLUDE,.>")
  set(includes "$<$<BOOL:${folders}>:-I$<JOIN:${folders},$<SEMICOLON>-I>>")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.cedc")
  file(MAKE_DIRECTORY "${folder}")
  set(outputs "${folder}/${target}.o")
  if(own_HEADER)
    list(APPEND outputs "${folder}/${target}.h")
  endif()
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND cedc::cedc compile "${source}" --emit obj "${includes}" ${own_FLAGS}
            "$<TARGET_PROPERTY:cedc::cedc,CEDC_OPTIONS>" ${arg_OPTIONS}
            -o "${folder}/${target}.o" --depfile "${folder}/${target}.d"
    DEPENDS "${source}" cedc::cedc
    DEPFILE "${folder}/${target}.d"
    COMMENT "Compiling Cedille ${arg_SOURCE}"
    COMMAND_EXPAND_LISTS VERBATIM)
  set(${outputs_variable} ${outputs} PARENT_SCOPE)
endfunction()

function(_cedc_set_properties target)
  _cedc_absolute(arg_INCLUDE_DIRECTORIES)
  set_target_properties(${target} PROPERTIES CEDC_INCLUDE_DIRECTORIES "${arg_INCLUDE_DIRECTORIES}")
  # A target that has only an object file does not tell CMake how to link it.
  if(CMAKE_C_COMPILER_LOADED)
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE C)
  else()
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
  endif()
endfunction()

function(cedc_add_executable target)
  cmake_parse_arguments(PARSE_ARGV 1 arg BYTES "SOURCE;ENTRY" "INCLUDE_DIRECTORIES;OPTIONS")
  set(flags "")
  if(DEFINED arg_ENTRY)
    list(APPEND flags -e "${arg_ENTRY}")
  endif()
  if(arg_BYTES)
    list(APPEND flags --bytes)
  endif()
  _cedc_compile(${target} outputs FLAGS ${flags})
  add_executable(${target} ${outputs})
  _cedc_set_properties(${target})
  target_link_libraries(${target} PRIVATE cedc::runtime)
  target_link_options(${target} PRIVATE LINKER:--gc-sections)
endfunction()

function(cedc_add_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg SHARED SOURCE "EXPORTS;INCLUDE_DIRECTORIES;OPTIONS")
  if(NOT DEFINED arg_EXPORTS)
    message(FATAL_ERROR "The Cedille library ${target} needs EXPORTS")
  endif()
  list(TRANSFORM arg_EXPORTS PREPEND --export= OUTPUT_VARIABLE flags)
  _cedc_compile(${target} outputs HEADER FLAGS ${flags})
  if(arg_SHARED)
    add_library(${target} SHARED ${outputs})
  else()
    add_library(${target} STATIC ${outputs})
  endif()
  _cedc_set_properties(${target})
  target_link_libraries(${target} PUBLIC cedc::runtime)
  target_include_directories(${target}
                             PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/${target}.cedc>")
endfunction()

cmake_policy(POP)

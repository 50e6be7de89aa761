# The groups of a build with CMAKE_UNITY_BUILD=ON, which CI uses. Most of the time for one file goes
# into templates that its neighbours instantiate too, so the files of a folder are compiled as one.
# Two files stay apart if they differ in their using-directives or define the same name.

# The names that a file defines outside classes. clang-format starts those in the first column.
function(cedc_defined_names source result)
  file(STRINGS ${source} lines REGEX "^[A-Za-z#]" ENCODING UTF-8)
  string(REGEX REPLACE "[][]" "(" lines "${lines}")  # A bracket would join items of the list.
  set(names "")
  foreach(line IN LISTS lines)
    if(line MATCHES "^(class|struct|enum class|enum|#define) ([A-Za-z0-9_]+)[ (]")
      list(APPEND names ${CMAKE_MATCH_2})
    elseif(line MATCHES "^([^(={]*) ([A-Za-z0-9_]+)(\\(| =| ?{)"
           AND NOT CMAKE_MATCH_1 STREQUAL "namespace")
      list(APPEND names ${CMAKE_MATCH_2})
    endif()
  endforeach()
  set(${result} ${names} PARENT_SCOPE)
endfunction()

function(cedc_group_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  # GCC takes an included source file for a header.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    file(STRINGS ${source} directives REGEX "^using (namespace|enum) ")
    string(MD5 setting "${folder}${directives}")
    string(SUBSTRING ${setting} 0 6 setting)
    cmake_path(GET folder FILENAME label)
    cedc_defined_names(${source} names)
    foreach(attempt RANGE 1000)
      set(group ${label}_${setting}_${attempt})
      set(unclaimed ${names})
      list(REMOVE_ITEM unclaimed ${names_in_${group}} "")
      if("${unclaimed}" STREQUAL "${names}")
        break()
      endif()
    endforeach()
    list(APPEND names_in_${group} ${names})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

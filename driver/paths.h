// The names that cedc derives from the paths that it is given.
#pragma once

#include <string>

namespace cedc::driver {

inline std::string file_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }

// `queens` for `src/queens.ced`.
inline std::string stem(const std::string& path) {
  const std::string name = file_name(path);
  const size_t dot = name.rfind('.');
  return dot == 0 ? name : name.substr(0, dot);
}

// `libqueens.so` for `libqueens.so.1.2`. Any other path is left as it is.
inline std::string unversioned(const std::string& path) {
  const std::string start = path.substr(0, path.find_last_not_of("0123456789.") + 1);
  return start.ends_with(".so") && path[start.size()] == '.' ? start : path;
}

// `queens` for `out/libqueens.a`, `out/libqueens.so.1` and `out/queens.o`.
inline std::string library_name(const std::string& path) {
  const std::string file = unversioned(path);
  const std::string name = stem(file);
  const bool prefixed =
      name.size() > 3 && name.starts_with("lib") && (file.ends_with(".a") || file.ends_with(".so"));
  return prefixed ? name.substr(3) : name;
}

// `out/queens.h` for each of those.
inline std::string header_path(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1) + library_name(path) + ".h";
}

}  // namespace cedc::driver

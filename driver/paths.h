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

// `queens` for `out/libqueens.a`, `out/libqueens.so` and `out/queens.o`.
inline std::string library_name(const std::string& path) {
  const std::string name = stem(path);
  const bool prefixed =
      name.size() > 3 && name.starts_with("lib") && (path.ends_with(".a") || path.ends_with(".so"));
  return prefixed ? name.substr(3) : name;
}

// `out/queens.h` for each of those.
inline std::string header_path(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1) + library_name(path) + ".h";
}

}  // namespace cedc::driver

// The arguments and the environment of a program that is about to be started.
#pragma once

#include <unistd.h>

#include <string>
#include <string_view>
#include <vector>

namespace cedc {

// The words as exec wants them, ended by a null pointer.
inline std::vector<char*> pointers(std::vector<std::string>& words) {
  std::vector<char*> result;
  result.reserve(words.size() + 1);
  for (std::string& word : words) result.push_back(word.data());
  result.push_back(nullptr);
  return result;
}

// This process's environment, with one variable set.
inline std::vector<std::string> environment_with(const std::string& name,
                                                 const std::string& value) {
  const std::string start = name + "=";
  std::vector<std::string> variables = {start + value};
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (!std::string_view(*variable).starts_with(start)) variables.emplace_back(*variable);
  }
  return variables;
}

}  // namespace cedc

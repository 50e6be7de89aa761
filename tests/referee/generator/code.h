// Putting Cedille text together. Parts come in braces because C++ evaluates those in order, so a
// seed gives one program whichever compiler built the generator.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <string_view>
#include <vector>

namespace cedc::referee::generator {

using Code = std::string;

inline bool is_name(const Code& code) { return code.find_first_of(" {") == Code::npos; }

inline Code atom(const Code& code) { return is_name(code) ? code : "(" + code + ")"; }

inline Code join(const std::vector<Code>& parts, std::string_view separator) {
  return fmt::format("{}", fmt::join(parts, separator));
}

// `head` is a name, an application or in brackets.
inline Code call(Code head, const std::vector<Code>& arguments) {
  for (const Code& argument : arguments) head += " " + atom(argument);
  return head;
}

// Replaces `%0` to `%9` by the parts. Cedille has too many braces for a format string.
inline Code fill(std::string_view pattern, const std::vector<Code>& parts) {
  Code text;
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == '%') {
      text += parts.at(pattern[++i] - '0');
    } else {
      text += pattern[i];
    }
  }
  return text;
}

}  // namespace cedc::referee::generator

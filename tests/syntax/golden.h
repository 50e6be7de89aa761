// Golden files of diagnostics. Each case is `=== title`, a source, `=>` and the expected text.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

#include "support/function_ref.h"

namespace cedc {

struct GoldenCase {
  std::string title;
  std::string source;
  std::string expected;
};

inline std::vector<GoldenCase> read_golden(const std::string& path) {
  std::vector<GoldenCase> cases;
  std::ifstream in(path);
  bool in_source = false;
  for (std::string line; std::getline(in, line);) {
    if (line.starts_with("=== ")) {
      cases.push_back({line});
      in_source = true;
    } else if (line == "=>") {
      in_source = false;
    } else {
      (in_source ? cases.back().source : cases.back().expected) += line + '\n';
    }
  }
  return cases;
}

// With CEDC_UPDATE_GOLDEN set, it rewrites the file instead.
inline void expect_golden(const std::string& path,
                          FunctionRef<std::string(const std::string&)> messages_for) {
  const bool update = std::getenv("CEDC_UPDATE_GOLDEN") != nullptr;
  std::string golden;
  for (const auto& [title, source, expected] : read_golden(path)) {
    const std::string actual = messages_for(source);
    EXPECT_NE(actual, "") << title;
    EXPECT_TRUE(update || actual == expected) << title << '\n' << actual;
    golden.append(title).append("\n").append(source).append("=>\n").append(actual);
  }
  ASSERT_NE(golden, "");
  if (update) std::ofstream(path) << golden;
}

}  // namespace cedc

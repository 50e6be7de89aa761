// The verdicts on cases/, and the messages in faults.golden.
//
// cases/*/NAME.ok.ced is accepted. NAME.bad.ced is rejected, first on its `-- error` line.
// faults.golden is a list of cases: `=== title`, a source file, `=>` and the expected text. A line
// `--- NAME` begins another file, and each may import `base`.
#include <gtest/gtest.h>

#include <filesystem>

#include "frontend/codes.h"
#include "tests/checker/fixture.h"
#include "tests/syntax/golden.h"

namespace cedc {
namespace {

const std::string kFolder = CEDC_SOURCE_DIR "/tests/checker";

bool is_from_the_parser(Code code) {
#define CEDC_CODE(Name, id, summary) \
  if (code == code::k##Name) return false;
#include "frontend/codes.def"
#undef CEDC_CODE
  return true;
}

void expect_verdict(const std::string& path) {
  Files files;
  const Module& module = *files.session.load(path).module;
  if (path.ends_with(".ok.ced")) {
    EXPECT_EQ(files.rendered(), "");
    EXPECT_TRUE(module.ok);
    return;
  }
  EXPECT_FALSE(module.ok);
  const Diagnostics diagnostics = files.session.take_diagnostics();
  ASSERT_FALSE(diagnostics.empty());
  const Diagnostic& first = diagnostics.front();
  const SourceFile& file = files.session.sources()[first.span.file];
  const std::string text = render_text(files.session.sources(), first);
  if (first.code == code::kImportCycle) return;
  EXPECT_TRUE(file.line_text(file.line_of(first.span.begin)).ends_with("-- error")) << text;
  // A would-be proof that does not even parse would show nothing.
  EXPECT_FALSE(path.find("/soundness/") != std::string::npos && is_from_the_parser(first.code))
      << text;
}

TEST(Cases, GetTheirVerdicts) {
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(kFolder + "/cases")) {
    const std::string path = entry.path();
    if (!path.ends_with(".ok.ced") && !path.ends_with(".bad.ced")) continue;
    SCOPED_TRACE(path);
    expect_verdict(path);
    ++count;
  }
  EXPECT_GT(count, 250);
}

std::string messages_for(const std::string& source) {
  Files files;
  std::string name = "m";
  size_t start = 0;
  for (size_t end = 0; (end = source.find("\n--- ", start)) != std::string::npos;) {
    files.session.set_overlay(name + ".ced", source.substr(start, end + 1 - start));
    start = source.find('\n', end + 1) + 1;
    name = source.substr(end + 5, start - end - 6);
  }
  files.session.set_overlay(name + ".ced", source.substr(start));
  EXPECT_FALSE(files.load("m").ok) << source;
  return files.rendered();
}

TEST(Faults, MatchTheGoldenFile) {
  expect_golden(kFolder + "/faults.golden",
                [](const std::string& text) { return messages_for(text); });
}

}  // namespace
}  // namespace cedc

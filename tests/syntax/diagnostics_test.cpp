// What syntax errors say, and how any diagnostic is rendered.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "frontend/syntax/codes.h"
#include "tests/syntax/fixture.h"
#include "tests/syntax/golden.h"

namespace cedc {
namespace {

using testing::HasSubstr;
using testing::Not;

const char* const kGolden = CEDC_SOURCE_DIR "/tests/syntax/faults.golden";

TEST(Faults, MatchTheGoldenFile) {
  expect_golden(kGolden, [](const std::string& source) {
    Syntax syntax;
    syntax.module(source);
    return syntax.rendered();
  });
}

TEST(Faults, ApplyingTheFixesCuresTheFile) {
  int cured = 0;
  for (const GoldenCase& fault : read_golden(kGolden)) {
    Syntax before;
    before.module(fault.source);
    if (!std::ranges::all_of(before.diagnostics, [](auto& d) { return !d.fixes.empty(); }))
      continue;
    std::string text = fault.source;
    for (auto d = before.diagnostics.rbegin(); d != before.diagnostics.rend(); ++d) {
      const Fix& fix = d->fixes[0];
      text.replace(fix.span.begin, fix.span.end - fix.span.begin, fix.replacement);
    }
    Syntax after;
    after.module(text);
    EXPECT_EQ(after.rendered(), "") << fault.title;
    ++cured;
  }
  EXPECT_GE(cured, 10);
}

TEST(Render, ControlCharactersAreEscaped) {
  Syntax syntax;
  syntax.module(
      "module m.\na = \x1b[31m x. -- \u202E\a\n");  // NOLINT(misc-misleading-bidirectional)
  EXPECT_THAT(syntax.rendered(), HasSubstr("a = <U+001B>[31m x. -- <U+202E><U+0007>\n"));
  EXPECT_THAT(syntax.rendered(), Not(HasSubstr("\x1b")));
}

TEST(Render, ALongLineIsCutAroundTheMarker) {
  Syntax syntax;
  syntax.module("module m.\na = " + std::string(50'000, 'x') + " ) " + std::string(50'000, 'y'));
  EXPECT_THAT(syntax.rendered(), HasSubstr("m.ced:2:50006: error"));
  EXPECT_THAT(syntax.rendered(), HasSubstr(" 2 | …" + std::string(59, 'x') + " ) yyy"));
  EXPECT_THAT(syntax.rendered(), HasSubstr("y…\n   | " + std::string(61, ' ') + "^\n"));
}

TEST(Render, ColourIsOnlyForTerminals) {
  Syntax syntax;
  syntax.module("");
  EXPECT_THAT(render_text(syntax.sources, syntax.diagnostics[0], true),
              HasSubstr("\x1b[1;31merror:\x1b[0m"));
  EXPECT_FALSE(wants_colour(-1));
}

TEST(Render, Json) {
  Syntax syntax;
  syntax.module("module m.\nT : ★ = A → B.\n");
  const std::string span = R"({"column":11,"end_column":12,"end_line":2,"line":2,"path":"m.ced"})";
  EXPECT_EQ(render_json(syntax.sources, syntax.diagnostics.at(0)),
            R"({"code":"look-alike","fixes":[{"replacement":"➔","span":)" + span +
                R"(,"title":"write `➔`"}],"labels":[],"message":"found `→` (U+2192) where Cedille )"
                R"x(writes `➔` (U+2794)","notes":[],"severity":"error","span":)x" +
                span + "}\n");
}

}  // namespace
}  // namespace cedc

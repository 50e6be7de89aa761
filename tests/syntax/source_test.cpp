// However a file is saved, it gives the same tree and the same places.
#include <gtest/gtest.h>

#include "frontend/syntax/codes.h"
#include "tests/syntax/fixture.h"

namespace cedc {
namespace {

const char* const kClean = "module m.\n𝒌a = ★.\ncafé : ★ ➔ ★ = λ é : ★. é.\nb = λ é. é ).\n";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

std::string outcome(const std::string& bytes) {
  Syntax syntax;
  const ast::Module module = syntax.module(bytes);
  if (module.commands.size() != 3 || syntax.diagnostics.size() != 1) return syntax.rendered();
  const ast::Definition& definition = module.commands[1]->as<ast::Define>().definition;
  const std::string text = syntax.rendered();
  return std::string(syntax.names.text(definition.name.id)) + syntax.tree(definition.classifier) +
         syntax.tree(definition.value) + text.substr(0, text.find(" error"));
}

TEST(Source, EverySavedFormReadsAsTheCleanFile) {
  const std::string expected = "café(Π _ ★ ★)(λ é ★ é)m.ced:4:12:";
  const std::string clean = kClean;
  const std::u16string_view wide =
      u"\uFEFFmodule m.\r\n𝒌a = ★.\r\ncafé : ★ ➔ ★ = λ é : ★. é.\r\nb = λ é. é ).\r\n";
  for (const std::string& bytes :
       {clean, "\uFEFF" + clean, replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"),
        utf16(wide, false), utf16(wide, true), clean.substr(0, clean.size() - 1),
        replaced(clean, " ", "\t"), replaced(clean, " ", "\u00A0"), replaced(clean, " ", "\u202F"),
        replaced(clean, "★", "★\uFE0F"), replaced(clean, "➔", "➔\uFE0E"),
        replaced(clean, "λ", "λ\uFE0E"), replaced(clean, "é", "e\u0301")}) {
    EXPECT_EQ(outcome(bytes), expected) << bytes;
  }
}

TEST(Source, BytesThatAreNotTextAreReportedInPlace) {
  const auto heading = [](const std::string& bytes) {
    Syntax syntax;
    syntax.module(bytes);
    EXPECT_EQ(syntax.diagnostics.at(0).code, code::kNotUtf8);
    return syntax.rendered().substr(0, syntax.rendered().find(" is "));
  };
  EXPECT_EQ(heading("module m.\n-- ★ caf\xE9\n"), "m.ced:2:9: error: the byte 0xE9");
  EXPECT_EQ(heading(utf16(u"module m.", false)), "m.ced:1:2: error: the byte 0x00");
  EXPECT_EQ(heading(utf16(u"\uFEFFab\xD800", false)), "m.ced:1:3: error: the byte 0xFF");
}

TEST(Source, AnUnreadableFileNamesItsCause) {
  EXPECT_EQ(read_source_file(CEDC_SOURCE_DIR).error, "it is a folder");
  EXPECT_EQ(read_source_file(CEDC_SOURCE_DIR "/none.ced").error, "there is no such file");
  EXPECT_EQ(read_source_file("/dev/zero").error, "it is a device");
}

}  // namespace
}  // namespace cedc

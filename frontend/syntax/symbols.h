// ASCII names for Cedille's symbols, for input in editors and at the prompt.
#pragma once

#include <string_view>

namespace cedc {

struct SymbolName {
  std::string_view name;
  std::string_view symbol;
};

// A test keeps editors/vscode/symbols.json equal to this.
inline constexpr SymbolName kSymbolNames[] = {
    {"\\lambda", "λ"}, {"\\Lambda", "Λ"},  {"\\Pi", "Π"},       {"\\forall", "∀"}, {"\\iota", "ι"},
    {"\\to", "➔"},     {"\\To", "➾"},      {"\\star", "★"},     {"\\cdot", "·"},   {"\\simeq", "≃"},
    {"\\hole", "●"},   {"\\beta", "β"},    {"\\rho", "ρ"},      {"\\phi", "φ"},    {"\\chi", "χ"},
    {"\\delta", "δ"},  {"\\sym", "ς"},     {"\\varsigma", "ς"}, {"\\mu", "μ"},     {"\\sigma", "σ"},
    {"\\theta", "θ"},  {"\\epsilon", "ε"}, {"\\triangle", "◂"}, {"\\kind", "𝒌"},
};

// The backslash and the letters after it that `text` ends in, or nothing.
constexpr std::string_view trailing_symbol_name(std::string_view text) {
  const size_t start =
      text.find_last_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
  return start != std::string_view::npos && text[start] == '\\' ? text.substr(start) : "";
}

}  // namespace cedc

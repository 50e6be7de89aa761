// Mutates Cedille by tokens and by bracketed groups. Changing bytes alone would break nearly every
// symbol, and few inputs would get past the parser.
#include <algorithm>
#include <random>
#include <vector>

#include "frontend/syntax/lexer.h"

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

namespace cedc {
namespace {

using enum TokenKind;

// `$` stands for the phrase that is wrapped, and `%` for any other of the file.
constexpr const char* kWrappers[] = {"($ %)",
                                     "(% $)",
                                     "($ -%)",
                                     "($ ·%)",
                                     "(λ % . $)",
                                     "(Λ % . $)",
                                     "(ρ % - $)",
                                     "(ρ+ $ - %)",
                                     "(φ % - $ {|%|})",
                                     "(χ % - $)",
                                     "(δ - $)",
                                     "(ς $)",
                                     "(εl $)",
                                     "(θ $ %)",
                                     "[$, %]",
                                     "[$]",
                                     "[%, $, %]",
                                     "($ [])",
                                     "($ 2)",
                                     "($ 0x1_0000_0000)",
                                     "($ '\\u{3BB}')",
                                     "($ \"é\\n\")",
                                     "(σ $ { 1 ➔ % | 'a' ➔ % | _ ➔ % })",
                                     "(μ go . $ { % (% % %) % ➔ % | other ➔ % })",
                                     "(σ $ { [] ➔ % | [%, _] ➔ % | \"ab\" ➔ % | % _ _ ➔ % })",
                                     "$.1",
                                     "$.2",
                                     "β{|$|}",
                                     "([% = $] - %)",
                                     "({% = %} - $)",
                                     "(open % - $)",
                                     "(σ $ { % ➔ % | % % ➔ % })",
                                     "(% ➔ $)",
                                     "($ ➾ %)",
                                     "(∀ % : ★. $)",
                                     "(Π % : % . $)",
                                     "(ι % : $ . %)",
                                     "{$ ≃ %}",
                                     "●"};

class Mutator {
 public:
  Mutator(std::string bytes, unsigned seed) : source_("", std::move(bytes)), random_(seed) {
    Lexer lexer(source_);
    std::vector<uint32_t> open;
    for (Token token; (token = lexer.next()).kind != kEnd;) {
      tokens_.push_back(token);
      if (token.kind == kName) phrases_.push_back(token);
      if (token.kind == kLeftParen) open.push_back(token.begin);
      if (token.kind != kRightParen || open.empty()) continue;
      phrases_.push_back({.begin = open.back(), .end = token.end});
      open.pop_back();
    }
  }

  bool can_mutate() const { return !phrases_.empty(); }

  std::string mutate() {
    const size_t at = below(phrases_.size());
    const Token token = tokens_[below(tokens_.size())];
    switch (below(8)) {
      case 0: return replace(token, "");
      case 1: return replace(token, " " + std::string(any_symbol()) + " ");
      case 2: return replace(token, std::string(text(tokens_[below(tokens_.size())])));
      case 3:
      case 4: return replace(phrases_[at], wrapped(at));
      default: return replace(phrases_[at], std::string(phrase_near(at)));
    }
  }

 private:
  size_t below(size_t count) { return random_() % count; }
  std::string_view text(Token token) const {
    return source_.text().substr(token.begin, token.end - token.begin);
  }
  std::string replace(Token token, const std::string& replacement) const {
    return std::string(source_.text()).replace(token.begin, token.end - token.begin, replacement);
  }
  std::string_view any_symbol() {
    constexpr auto kFirst = static_cast<size_t>(kPeriod);
    return spelling(
        static_cast<TokenKind>(kFirst + below(static_cast<size_t>(kClose) - kFirst + 1)));
  }
  // Mostly one from shortly before, whose names are likely to be in scope.
  std::string_view phrase_near(size_t at) {
    return text(phrases_[below(4) == 0 ? below(phrases_.size())
                                       : at - below(std::min<size_t>(at + 1, 16))]);
  }
  std::string wrapped(size_t at) {
    std::string result;
    for (const char* letter = kWrappers[below(std::size(kWrappers))]; *letter != '\0'; ++letter) {
      result += *letter == '$'   ? text(phrases_[at])
                : *letter == '%' ? phrase_near(at)
                                 : std::string_view(letter, 1);
    }
    return result;
  }

  SourceFile source_;
  std::minstd_rand random_;
  std::vector<Token> tokens_;
  std::vector<Token> phrases_;  // Names, and groups in parentheses.
};

}  // namespace
}  // namespace cedc

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned seed) {
  if (seed % 4 != 0) {
    cedc::Mutator mutator(std::string(data, data + size), seed);
    const std::string text = mutator.can_mutate() ? mutator.mutate() : "";
    if (!text.empty() && text.size() <= max_size) return std::ranges::copy(text, data).out - data;
  }
  return LLVMFuzzerMutate(data, size, max_size);
}

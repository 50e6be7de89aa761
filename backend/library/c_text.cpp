// Names are spelled out rather than stripped, so that different ones seldom meet.
#include "backend/library/c_text.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <gnu/lib-names.h>

#include <algorithm>
#include <array>

#include "frontend/syntax/unicode.h"

namespace cedc::backend {
namespace {

constexpr std::array<std::string_view, 25> kGreek = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "varsigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

// The word for a character that C does not allow. Empty for one that only separates words.
std::string spell(char32_t point) {
  if (point >= U'α' && point <= U'ω') return std::string(kGreek.at(point - U'α'));
  switch (point) {
    case '!': return "bang";
    case '\'': return "prime";
    case '#': return "hash";
    case '*': return "star";
    case '+': return "plus";
    case U'➔': return "to";
    case U'·': return "";
    default: return point < 0x80 ? "" : fmt::format("u{:04x}", static_cast<uint32_t>(point));
  }
}

// Nothing in the result opens or closes a comment, splices lines, or is a trigraph.
std::string defuse(std::string_view text) {
  std::string result;
  for (const char c : unicode::escape_unprintable(text)) {
    const char last = result.empty() ? ' ' : result.back();
    if ((last == '*' && c == '/') || (last == '/' && c == '*') || (last == '?' && c == '?')) {
      result += ' ';
    }
    result += c;
  }
  return result;
}

// A library that defined such a name would replace the function for its whole process.
bool is_in_libc(const std::string& name) {
  static void* const libraries = dlopen(LIBM_SO, RTLD_LAZY);  // The search goes on into libc.
  return libraries != nullptr && dlsym(libraries, name.c_str()) != nullptr;
}

}  // namespace

std::string c_words(std::string_view name) {
  std::string result;
  bool ends_word = false;
  while (!name.empty()) {
    const auto [point, length] = unicode::decode(name);
    name.remove_prefix(length);
    const bool is_plain = point < 0x80 && std::isalnum(static_cast<int>(point)) != 0;
    const std::string word = is_plain ? std::string(1, static_cast<char>(point)) : spell(point);
    if (!word.empty() && !result.empty() && (ends_word || !is_plain)) result += '_';
    result += word;
    ends_word = !is_plain;
  }
  return result.empty() ? "x" : result;
}

bool is_reserved_in_c(std::string_view name) {
  static constexpr std::array<std::string_view, 20> kTaken = {
      "and_eq",       "or_eq",         "xor_eq",           "not_eq",        "co_await",
      "co_return",    "co_yield",      "const_cast",       "dynamic_cast",  "static_cast",
      "thread_local", "static_assert", "reinterpret_cast", "typeof_unqual", "clock_gettime",
      "CEDC_H",       "SIZE_MAX",      "INT64_MAX",        "UINT64_MAX",    "UINT64_C"};
  // POSIX keeps every name that ends in _t for types.
  return name.starts_with("ced_") || name.starts_with("CED_") || name.ends_with("_t") ||
         std::ranges::find(kTaken, name) != kTaken.end() || is_in_libc(std::string(name));
}

std::string c_comment(std::string_view text) {
  constexpr size_t kWidth = 94;
  const std::string safe = defuse(text);
  std::string result = "/*";
  for (std::string_view rest = safe; !rest.empty();) {
    size_t end = std::min(rest.find('\n'), rest.size());
    if (const size_t space = rest.rfind(' ', kWidth); end > kWidth && space < end && space > 4) {
      end = space;
    }
    if (result.size() > 2) result += "\n *";
    if (end > 0) (result += ' ') += rest.substr(0, end);
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return result + " */\n";
}

std::string c_remark(std::string_view text) { return "/* " + defuse(text) + " */"; }

}  // namespace cedc::backend

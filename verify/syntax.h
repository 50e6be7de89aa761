// The tree of a command, as it is written.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace cedc::verify {

enum class Sort : uint8_t { kTerm, kType, kKind };

// How an argument is passed, or a variable bound.
enum class Mode : uint8_t { kPlain, kErased, kType };

// Each form is followed by how it is written, with the parts of Expr by their names. Those in
// parentheses may be null.
enum class Form : uint8_t {
  kName,      // name
  kApply,     // a b    a -b    a ·b
  kLambda,    // λ name : (a). b    Λ name : (a). b
  kLet,       // [name : (a) = b] - c    {name : (a) = b} - c
  kOpen,      // open name - a
  kClose,     // close name - a
  kPair,      // [a, b @ name. (c)]
  kFirst,     // a.1
  kSecond,    // a.2
  kBeta,      // β<(a)>{|(b)|}
  kRho,       // ρ a @ name. b - c
  kPhi,       // φ a - b {|c|}
  kChi,       // χ (a) - b
  kDelta,     // δ (a) - b
  kSymmetry,  // ς a
  kMu,        // μ name. a @(b) {cases}
  kSigma,     // σ<(c)> a @(b) {cases}
  kPi,        // Π name : a. b    ∀ name : a. b
  kIota,      // ι name : a. b
  kEquation,  // {a ≃ b}
  kStar,      // ★
};

struct Expr;

struct Pattern {
  Mode mode;
  std::string_view name;
};

struct Case {
  size_t offset;
  std::string_view constructor;
  std::vector<Pattern> fields;
  const Expr* body = nullptr;
};

struct Expr {
  Form form;
  Sort sort;
  size_t offset;
  Mode mode = Mode::kPlain;  // kErased for Λ, for ∀ and for a let in braces.
  std::string_view name;
  const Expr* a = nullptr;
  const Expr* b = nullptr;
  const Expr* c = nullptr;
  std::vector<Case> cases;
};

// A parameter or a constructor.
struct Declaration {
  size_t offset;
  std::string_view name;
  const Expr* classifier;
  bool erased = false;
};

struct Command {
  enum Kind : uint8_t { kDefinition, kData, kKindDefinition };

  Kind kind = kDefinition;
  size_t offset = 0;
  bool opaque = false;
  std::string_view name;
  std::vector<Declaration> parameters;
  const Expr* classifier = nullptr;
  const Expr* value = nullptr;
  std::vector<Declaration> constructors;
};

}  // namespace cedc::verify

// The surface syntax of both Cedille dialects.
//
// The grammar alone decides whether an expression is a term, a type or a kind, so all three share
// one node family and each tag belongs to one sort. Nodes live in the arena given to the parser.
// Parentheses and `{^ ^}` leave no node. A pointer is null only where its comment says "optional".
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <string_view>

#include "frontend/syntax/source.h"
#include "support/names.h"

namespace cedc::ast {

enum class Sort : uint8_t { kTerm, kType, kKind };

// Each tag is followed by the struct that carries it.
enum class Tag : uint8_t {
  // Terms.
  kVar,      // Var      x
  kHole,     // Expr     ●
  kLambda,   // Binder   λ x. t    λ x : T. t    erased: Λ x. t    Λ x : T. t    Λ X : K. t
  kApp,      // App      t u -v ·T
  kLet,      // Let      [x = u] - t    erased: {x = u} - t
  kOpen,     // Open     open d - t    close d - t
  kPair,     // Pair     [t, u]    [t, u @ x. T]
  kProject,  // Project  t.1
  kBeta,     // Beta     β<t>{|u|}
  kRho,      // Rho      ρ+<1 2> q @ x. T - t
  kPhi,      // Phi      φ q - t {|u|}
  kChi,      // Annotate χ T - t
  kDelta,    // Annotate δ T - q
  kSym,      // Sym      ς q
  kEpsilon,  // Epsilon  εl- q
  kTheta,    // Theta    θ<x y> t u -v
  kMatch,    // Match    μ f. t @ P { ... }    σ<w> t @ P { ... }    μ'<w> t @ P { ... }
  kNumeral,  // Literal  42    0xFF    'a'
  kString,   // Literal  "text"
  kList,     // List     []    [a]    [a, b, c]
  // Types.
  kTypeVar,     // Var      X
  kTypeHole,    // Expr     ●
  kPi,          // Binder   Π x : A. T    A ➔ T    erased: ∀ x : A. T    A ➾ T
  kIota,        // Binder   ι x : T. U
  kTypeLambda,  // Binder   λ x : A. T
  kTypeApp,     // App      T t ·U
  kTypeLet,     // Let      [x = u] - T
  kEquation,    // Equation {t ≃ u}
  // Kinds.
  kStar,     // Expr     ★
  kKindPi,   // Binder   Π x : A. K    A ➔ K
  kKindVar,  // KindVar  𝒌name t ·T
};

struct Expr {
  Tag tag;
  Span span;  // Without the parentheses around it.

  Sort sort() const {
    return tag < Tag::kTypeVar ? Sort::kTerm : tag < Tag::kStar ? Sort::kType : Sort::kKind;
  }
  template <typename Node>
  const Node& as() const {
    assert(Node::carries(tag));
    return static_cast<const Node&>(*this);
  }
};

template <Tag... kTags>
struct Tagged : Expr {
  static constexpr bool carries(Tag tag) { return ((tag == kTags) || ...); }
};

// A name as written, so `N.zero`, `Type/go` and `../lib/nat` are one name each.
struct Name {
  NameId id;
  Span span;

  bool valid() const { return id.valid(); }
};

enum class ArgMode : uint8_t {
  kRelevant,  // t
  kErased,    // -t
  kType,      // ·T
};

struct Arg {
  ArgMode mode;
  Span span;  // With its `-` or `·` and its parentheses.
  const Expr* value;
};

// `x = t`, `x : T = t` or `X : K = T`, at top level or in a let. `◂` may stand for `:`.
struct Definition {
  Name name;               // May be kWildcard.
  const Expr* classifier;  // Optional for a term.
  const Expr* value;       // A type exactly when the classifier is a kind.
};

// `@ x. T`. Absent when `type` is null.
struct Guide {
  Name name;
  const Expr* type = nullptr;
};

struct Var : Tagged<Tag::kVar, Tag::kTypeVar> {
  NameId name;
};

struct Binder : Tagged<Tag::kLambda, Tag::kPi, Tag::kIota, Tag::kTypeLambda, Tag::kKindPi> {
  bool erased;
  Name name;               // For an arrow, kWildcard with an invalid span.
  const Expr* classifier;  // A type or a kind, in any binder but ι. Optional for kLambda.
  const Expr* body;

  bool is_arrow() const { return !name.span.valid(); }
};

// A whole spine. The head is an App only where the source says `(f x) y`.
struct App : Tagged<Tag::kApp, Tag::kTypeApp> {
  const Expr* head;
  std::span<const Arg> args;  // Not empty. A type takes no erased ones.
};

struct Let : Tagged<Tag::kLet, Tag::kTypeLet> {
  bool erased;
  Definition definition;
  const Expr* body;
};

struct Open : Tagged<Tag::kOpen> {
  bool close;
  Name name;
  const Expr* body;
};

struct Pair : Tagged<Tag::kPair> {
  const Expr* first;
  const Expr* second;
  Guide guide;
};

struct Project : Tagged<Tag::kProject> {
  const Expr* pair;
  uint32_t index;  // 1 or 2: the parser refuses any other.
};

struct Beta : Tagged<Tag::kBeta> {
  const Expr* subject;  // Optional: <t>
  const Expr* erasure;  // Optional: {|u|} or {u}
};

struct Rho : Tagged<Tag::kRho> {
  bool plus;
  std::span<const uint32_t> occurrences;  // Empty for all of them. Huge numbers saturate.
  const Expr* proof;
  Guide guide;
  const Expr* body;
};

struct Phi : Tagged<Tag::kPhi> {
  const Expr* proof;
  const Expr* typed;
  const Expr* erasure;
};

struct Annotate : Tagged<Tag::kChi, Tag::kDelta> {
  const Expr* type;  // Optional.
  const Expr* body;
};

struct Sym : Tagged<Tag::kSym> {
  const Expr* proof;
};

enum class Side : uint8_t { kBoth, kLeft, kRight };

struct Epsilon : Tagged<Tag::kEpsilon> {
  Side side;
  bool minus;
  const Expr* proof;
};

struct Theta : Tagged<Tag::kTheta> {
  bool plus;
  std::span<const Name> variables;  // Empty unless written θ<x y>.
  const Expr* head;
  std::span<const Arg> args;  // No type arguments.
};

struct Literal : Tagged<Tag::kNumeral, Tag::kString> {
  std::string_view value;  // Decimal digits with no leading zero, or the bytes of a string.
};

// Two terms in brackets are a Pair. Two patterns are a List.
struct List : Tagged<Tag::kList> {
  std::span<const Expr* const> items;
};

struct PatternVar {
  ArgMode mode;
  Name name;  // May be kWildcard.
};

struct Case {
  Name constructor;
  std::span<const PatternVar> variables;
  const Expr* body;
  // Optional: in place of the constructor and its variables, where the case is of no standard form.
  // It is a Var, which may be kWildcard, a Literal, or an App or a List of more patterns.
  const Expr* pattern = nullptr;
};

struct Match : Tagged<Tag::kMatch> {
  Name recursion;       // Valid for μ, where it may be kWildcard. Invalid for σ and μ'.
  const Expr* witness;  // Optional, and never for μ.
  const Expr* scrutinee;
  const Expr* motive;  // Optional.
  std::span<const Case> cases;
};

struct Equation : Tagged<Tag::kEquation> {
  const Expr* left;
  const Expr* right;
};

struct KindVar : Tagged<Tag::kKindVar> {
  Name name;                  // With its 𝒌.
  std::span<const Arg> args;  // No erased ones.
};

// `(x : T)`, `(X : K)` or, erased, `{x : T}`.
struct Parameter {
  bool erased;  // Whether it is written in braces.
  Name name;    // May be kWildcard.
  const Expr* classifier;
  Span span;
};

enum class CommandTag : uint8_t { kImport, kDefine, kData, kDefineKind, kBroken };

struct Command {
  CommandTag tag;
  Span span;  // With the final period.
  Span doc;   // The comments directly above it, if any: see `doc_text`.

  template <typename Node>
  const Node& as() const {
    assert(tag == Node::kTag);
    return static_cast<const Node&>(*this);
  }
};

// import public path as Q args.
struct Import : Command {
  static constexpr CommandTag kTag = CommandTag::kImport;
  bool is_public;
  Name path;       // As written: `nat`, `data/nat`, `data.nat` or `../nat`.
  Name qualifier;  // Invalid without `as`.
  std::span<const Arg> args;
};

struct Define : Command {
  static constexpr CommandTag kTag = CommandTag::kDefine;
  bool opaque;
  Definition definition;
};

struct Constructor {
  Name name;
  const Expr* type;
  Span doc;
};

struct Data : Command {
  static constexpr CommandTag kTag = CommandTag::kData;
  Name name;
  std::span<const Parameter> parameters;
  const Expr* kind;
  std::span<const Constructor> constructors;
};

// 𝒌name (x : A) = K.
struct DefineKind : Command {
  static constexpr CommandTag kTag = CommandTag::kDefineKind;
  Name name;
  std::span<const Parameter> parameters;
  const Expr* kind;
};

// A command that did not parse. Its error is reported already, so the checker should keep quiet
// about later uses of the names that it was meant to define.
struct Broken : Command {
  static constexpr CommandTag kTag = CommandTag::kBroken;
  std::span<const Name> names;
};

struct Module {
  std::span<const Import* const> imports;  // Those above the header.
  Name name;                               // Invalid if the header is missing or did not parse.
  std::span<const Parameter> parameters;
  std::span<const Command* const> commands;
  Span header;
  Span doc;
  bool has_errors = false;
  // An import or the header did not parse, so there is no telling which names are in scope.
  bool scope_is_broken = false;
};

}  // namespace cedc::ast

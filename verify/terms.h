// Erased terms, types and kinds. A bound variable is a de Bruijn index, and any other is a symbol.
// Equal trees are one node, so comparing addresses compares them up to renaming, and whatever is
// learnt about a node serves all its occurrences.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "verify/budget.h"
#include "verify/syntax.h"

namespace cedc::verify {

struct Node;
struct Datatype;
using Term = const Node*;

// Each tag is followed by what the fields of a node mean.
enum class Tag : uint8_t {
  kBound,   // number: the index
  kSymbol,  // number: the symbol's
  kStar,
  kApply,     // left right    number: 1 if the argument is a type
  kEquation,  // {left ≃ right}
  kMatch,     // left: the scrutinee    right: the first case, or null    number: 1 for μ
  // left: a function of the recursion variable, if any, and then of the fields
  // right: the next case, or null    number: how many fields
  kCase,
  // These bind a variable in `right`. Its classifier is `left`, and `number` is 1 if it is a type.
  kLambda,  // It has no `left`.
  kTypeLambda,
  kPi,
  kAll,
  kIota,
};

struct Node {
  Tag tag;
  uint32_t number;
  Term left;
  Term right;
  uint32_t loose = 0;   // How many binders above it are needed to bind its indices.
  uint32_t newest = 0;  // The number of the last local symbol in it, or 0.

  // The result of the traversal in progress, which met it under `depth` binders.
  mutable uint64_t traversal = 0;
  mutable uint32_t depth = 0;
  // Its head normal forms, without and with unfolding, in one state of opacity.
  mutable uint32_t epoch = 0;
  mutable Term image = nullptr;
  mutable Term reduced[2] = {};
  Node* next_in_bucket = nullptr;
};

struct Shape {
  size_t count;
  size_t position;
  size_t arity;

  auto operator<=>(const Shape&) const = default;
};

// A variable of the context, a top-level name, or the constructors of one shape.
struct Symbol {
  Sort sort;
  uint32_t number;  // Later ones have greater numbers.
  Term term;        // What a use of it erases to.
  Term classifier;
  Term definition = nullptr;
  bool opaque = false;
  std::optional<Shape> shape;

  enum Role : uint8_t { kOther, kDatatype, kWitnessType, kConstructor, kPartType } role = kOther;
  const Datatype* datatype = nullptr;
  size_t position = 0;     // Of a constructor.
  Term witness = nullptr;  // Of a Type/f: the type of isType/f.
};

struct Datatype {
  struct Constructor {
    Shape shape;
    size_t field_count;  // The erased ones too.
    // A λ for each parameter and one for the datatype, and then its type with every arrow showing.
    Term signature;
    Term term;
  };

  const Symbol* type;
  const Symbol* witness_type;
  size_t parameter_count;
  std::vector<Constructor> constructors;
};

// A head, and its applications from the innermost on.
struct Spine {
  Term head;
  std::vector<Term> applications;

  explicit Spine(Term term);
  size_t size() const { return applications.size(); }
  Term operator[](size_t position) const { return applications[position]->right; }
};

class Terms {
 public:
  explicit Terms(Budget& budget) : budget_(budget) {}

  Term make(Tag tag, Term left = nullptr, Term right = nullptr, uint32_t number = 0);
  Term star() { return make(Tag::kStar); }
  Term identity() { return make(Tag::kLambda, nullptr, make(Tag::kBound)); }
  Term apply(Term function, Term argument, bool is_type = false) {
    return make(Tag::kApply, function, argument, is_type ? 1 : 0);
  }
  Term apply(Term function, const Symbol& argument) {
    return apply(function, argument.term, argument.sort == Sort::kType);
  }
  // To the arguments of these applications.
  Term apply(Term function, std::span<const Term> applications);

  Symbol& global(Sort sort, Term classifier = nullptr);
  Symbol& local(Sort sort = Sort::kTerm, Term classifier = nullptr);
  // A variable to go under a binder with.
  Symbol& local(Term binder) {
    return local(binder->number != 0 ? Sort::kType : Sort::kTerm, binder->left);
  }
  // Null if the term is not a symbol.
  const Symbol* symbol(Term term) const {
    return term->tag == Tag::kSymbol ? &symbols_[term->number - 1] : nullptr;
  }

  // The body of a binder, with `argument` for its variable. Neither may have loose indices.
  Term instantiate(Term binder, Term argument);
  // A binder with this tag for `variable`, around `body`.
  Term bind(Tag tag, const Symbol& variable, Term body);
  // False only if the local symbol does not occur. It is exact if no later one does.
  static bool may_mention(Term term, const Symbol& variable) {
    return term->newest >= variable.number;
  }

 private:
  template <typename Leaf>
  Term rewrite(Term term, uint32_t depth, const Leaf& leaf);
  Node*& bucket(const Node& node);
  void grow();

  Budget& budget_;
  std::deque<Node> nodes_;
  std::deque<Symbol> symbols_;
  std::vector<Node*> buckets_ = std::vector<Node*>(1 << 10);
  uint64_t traversals_ = 0;
};

}  // namespace cedc::verify

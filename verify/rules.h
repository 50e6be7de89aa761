// The rules of docs/typing.md, one function each. A rule gives the erasure of what it checks, and
// throws Refusal. Where `expected` is null, it synthesises.
#pragma once

#include <map>
#include <unordered_map>

#include "verify/conversion.h"

namespace cedc::verify {

class Rules {
 public:
  explicit Rules(Budget& budget) : budget_(budget), terms_(budget), conversion_(terms_, budget) {}

  void command(const Command& command);

 private:
  // A term with its type, or a type with its kind.
  struct Typed {
    Term term;
    Term type;
  };
  using Telescope = std::vector<const Symbol*>;
  // What is known of a scrutinee of type `part indices`.
  struct Subject {
    const Datatype* data;
    std::vector<Term> parameters;  // Applications, as in a Spine.
    std::vector<Term> indices;
    Term part;  // The type of recursive fields.
  };

  // names.cpp
  Symbol& declare(std::string_view name, Symbol& symbol);
  Symbol& declare(std::string_view name, const Expr& classifier);
  void forget(size_t count = 1);
  void define(std::string_view name, Symbol& symbol, size_t offset);
  Symbol& find(std::string_view name, size_t offset);
  Typed reference(const Expr& expr);
  void require_vanished(const Symbol& variable, Term erasure, size_t offset);
  Term under_let(const Symbol& variable, Term body);
  Term bind_all(Tag tag, const Telescope& variables, Term body);
  Term apply_all(Term function, const Telescope& arguments);

  // term_rules.cpp
  Typed term(const Expr& expr, Term expected);
  Typed synthesise(const Expr& expr);
  Typed conclude(const Expr& expr, Typed found, Term expected);
  Term shaped(const Expr& expr, Term type, Tag tag, const char* reason);
  Typed lambda(const Expr& expr, Term expected);
  Typed application(const Expr& expr);
  Typed let(const Expr& expr, Term expected);
  Typed defined_value(const Expr* stated, const Expr& value);
  Typed open(const Expr& expr, Term expected);
  Typed pair(const Expr& expr, Term expected);
  Typed projection(const Expr& expr);
  Typed annotation(const Expr& expr);

  // equation_rules.cpp
  Term scoped(const Expr& expr);
  Term equation(const Expr& expr, Term type);
  Typed beta(const Expr& expr, Term expected);
  Typed symmetry(const Expr& expr, Term expected);
  Typed rho(const Expr& expr, Term expected);
  Typed phi(const Expr& expr, Term expected);
  Typed delta(const Expr& expr, Term expected);

  // type_rules.cpp
  Typed type(const Expr& expr, Term expected);
  Typed kinded(const Expr& expr);
  Term classifier(const Expr& expr);
  Term kind(const Expr& expr);
  Term quantifier(const Expr& expr);
  Typed type_application(const Expr& expr);

  // match_rules.cpp
  Typed match(const Expr& expr);
  Subject subject(const Expr& expr, Term type);
  Subject witnessed(const Expr& expr, Term type);
  std::vector<const Case*> cases_in_order(const Expr& expr, const Datatype*& data);
  Term branch(const Case& syntax, const Datatype::Constructor& constructor, const Subject& subject,
              Term motive);
  Term scoped_match(const Expr& expr);
  Term close_cases(const Expr& expr, Term scrutinee, const std::vector<Term>& bodies,
                   const Datatype* data, const Telescope& recursion);
  Term kind_at(const Datatype& data, std::span<const Term> parameters);
  Telescope indices_of(Term kind);

  // commands.cpp
  void definition(const Command& command);
  void kind_definition(const Command& command);
  void datatype(const Command& command);
  Telescope parameters(const Command& command);
  Term signature(const Declaration& syntax, Term type, const Symbol& self,
                 Datatype::Constructor& entry);
  Symbol& constructor(const Command& command, size_t position, const Telescope& parameters,
                      const Symbol& self, Datatype& data);
  void witnesses(const Command& command, const Telescope& parameters, Term kind,
                 const Datatype& data);

  Budget& budget_;
  Terms terms_;
  Conversion conversion_;
  std::unordered_map<std::string, Symbol*> globals_;
  std::unordered_map<std::string, std::vector<Symbol*>> locals_;  // The innermost is last.
  std::vector<std::vector<Symbol*>*> context_;
  std::deque<Datatype> datatypes_;
  std::map<Shape, Term> shapes_;
  bool in_guide_ = false;  // Terms inside types are only scoped.
};

// The mode of the argument that a Π or a ∀ takes.
inline Mode mode_of(Term binder) {
  if (binder->number != 0) return Mode::kType;
  return binder->tag == Tag::kAll ? Mode::kErased : Mode::kPlain;
}

}  // namespace cedc::verify

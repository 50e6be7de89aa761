// How inference hands the rules a piece of standard Cedille: as syntax, which they check like any
// other, and which an expansion therefore shows. Its names cannot be written in a source file, so
// they neither capture the user's nor depend on what is imported.
//
// A builder that is given a null part gives null, so a failure needs no test at each level.
#pragma once

#include <functional>
#include <initializer_list>
#include <unordered_map>
#include <variant>
#include <vector>

#include "frontend/kernel/reader.h"
#include "frontend/rules/workbench.h"

namespace cedc {

class Proposal {
 public:
  using Code = const ast::Expr*;
  using Value = core::Value;
  using Variable = core::Variable;

  // A term with its type, or a type with its kind.
  struct Typed {
    const core::Term* term;
    Value* type;
  };
  // Gives what the rules have checked already in the context where it stands, or an index of a type
  // that they have. It is not checked again.
  using Supplied = std::function<Typed()>;
  // A type that is taken as it is. `code` is under one binder for each of `variables`.
  struct KnownType {
    const core::Term* code;
    std::vector<NameId> variables;
  };
  // Called when the rules get there, with the expected type if there is one.
  using Later = std::function<Code(Value* expected)>;
  // What a name means if no binder of a proposal is in scope for it.
  using Meaning =
      std::variant<std::monostate, Variable*, const core::Global*, KnownType, Later, Supplied>;

  explicit Proposal(Workbench& bench) : bench_(bench) {}

  // Null for a name of the source.
  const Meaning* meaning(NameId name) const { return entries_.empty() ? nullptr : find(name); }
  // The name that a variable has in the core and in messages.
  NameId shown(NameId name) const { return meaning(name) ? entries_.at(name).shown : name; }

  // Whatever is built from now on has this place.
  void at(Span span) { span_ = span; }

  ast::Name fresh(std::string_view like);
  // A variable of the context, or one that a binder of the proposal is to stand for.
  ast::Name name(Variable* variable);
  // For Type/f and isType/f, whose names follow from that of f.
  void name_after(Variable* variable, std::string_view prefix, Variable* recursion);
  // It is given no arguments of its module.
  ast::Name name(const core::Global* global);

  Code term(const ast::Name& name) { return reference(name, false); }
  Code type(const ast::Name& name) { return reference(name, true); }
  Code variable(Variable* variable) { return reference(name(variable), variable->on_type); }
  Code global(const core::Global* global) { return reference(name(global), !global->is_term()); }
  // A term with this erasure and no type, for equations, guides and braces.
  Code erasure(Value* term);
  // As with an inferred type argument, the rules check its kind but not the terms inside it.
  Code known(Value* type);
  Code known_kind(Value* kind);
  Code supplied(Supplied term) { return this->term(add("supplied", std::move(term))); }
  Code later(Later step) { return term(add("later", std::move(step))); }

  // `λ x.` or `Λ x.`, with no annotation.
  Code lambda(bool erased, const ast::Name& name, Code body);
  // The same over each variable, which is erased or not as it says.
  Code lambdas(core::Telescope variables, Code body);
  Code binder(ast::Tag tag, bool erased, const ast::Name& name, Code classifier, Code body);
  ast::Arg argument(ast::ArgMode mode, Code value) const { return {mode, span_, value}; }
  // The arguments are not copied, and may be filled in afterwards.
  Code apply_to(Code head, std::span<const ast::Arg> arguments);
  Code apply(Code head, const std::vector<ast::Arg>& arguments);
  Code call(Code head, std::initializer_list<Code> arguments);
  Code arrow(Code domain, Code body) {
    return binder(ast::Tag::kPi, false, {kWildcard}, domain, body);
  }
  Code let(bool erased, const ast::Name& name, Code value, Code body, Code classifier = nullptr);
  Code pair(Code first, Code second);
  Code project(Code pair, uint32_t index);
  Code beta();
  Code beta(Code erasure);
  Code symmetry(Code proof);
  Code rho(Code proof, const ast::Name& variable, Code guide, Code body);
  Code phi(Code proof, Code typed, Code erasure);
  Code chi(Code type, Code body);
  Code equation(Code left, Code right);
  Code star();
  ast::Case branch(const core::Global* constructor, core::Telescope fields, Code body);
  ast::Case plain_branch(const core::Global* constructor, std::initializer_list<ast::Name> fields,
                         Code body);
  // `recursion` is invalid for σ, and `motive` is null if it is to be inferred.
  Code match(const ast::Name& recursion, Code scrutinee, Code motive,
             const std::vector<ast::Case>& cases, Code witness = nullptr);

 private:
  struct Entry {
    Meaning meaning;
    NameId shown;
  };

  const Meaning* find(NameId name) const;
  ast::Name add(std::string_view like, Meaning meaning);
  Code reference(const ast::Name& name, bool is_type);
  Code erasure(const core::Term& term, std::vector<ast::Name>& bound);
  Code erasure(const core::Match& match, std::vector<ast::Name>& bound);
  template <typename Node, typename... Fields>
  Code node(ast::Tag tag, std::initializer_list<Code> parts, Fields... fields);

  Workbench& bench_;
  Span span_;
  std::unordered_map<NameId, Entry> entries_;
  std::unordered_map<const void*, NameId> names_;  // Of variables and globals.
};

// The argument or the pattern variable that a variable would be.
inline ast::ArgMode mode_of(const core::Value& binder) {
  if (binder.on_type) return ast::ArgMode::kType;
  return binder.erased ? ast::ArgMode::kErased : ast::ArgMode::kRelevant;
}

}  // namespace cedc

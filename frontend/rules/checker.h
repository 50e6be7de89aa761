// The typing rules of CDLE and its datatypes, one function each: docs/typing.md states them.
// A Checker takes one command or expression from surface syntax to erased core syntax.
// Every function throws Rejected after reporting a fault, and may throw OutOfFuel.
#pragma once

#include <vector>

#include "frontend/expansion/notes.h"
#include "frontend/inference/proposal.h"
#include "frontend/inference/release.h"
#include "frontend/kernel/reader.h"
#include "frontend/messages/faults.h"
#include "frontend/rules/workbench.h"

namespace cedc {

class Checker {
 public:
  using Term = core::Term;
  using Value = core::Value;
  using Variable = core::Variable;

  using Typed = Proposal::Typed;

  // `occurrences` may be null.
  Checker(Workbench& bench, Module& module, Reading reading, Diagnostics& diagnostics,
          std::vector<Occurrence>* occurrences);

  // definitions.cpp and datatypes.cpp. A global gets its classifier before its body is checked.
  void header();
  Instance import(const ast::Import& syntax, const Module& imported);
  void define(const ast::Definition& definition, core::Global& global);
  void define_kind(std::span<const ast::Parameter> parameters, const ast::Expr& kind,
                   core::Global& global);
  // `globals` are the datatype, its constructors, Is/D, is/D and to/D.
  void define_data(const ast::Data& data, std::span<core::Global* const> globals);
  void expression(const ast::Expr& expr, core::Global& global);
  // Only resolves the names in a definition, for the sake of their occurrences.
  void survey(const ast::Definition& definition);

  // Whether the other release might have led to another outcome, in each of these respects.
  bool search_mattered() const { return search_mattered_; }
  bool names_mattered() const { return names_mattered_; }
  // Whether Reading::whole_parts might.
  bool parts_mattered() const { return parts_mattered_; }
  Faults& faults() { return faults_; }

 private:
  // These write standard Cedille, and hand it to the rules.
  friend class Extensions;
  friend class Patterns;

  // The value of a let, and its classifier if it has one.
  struct Bound {
    const Term* value;
    const Term* classifier;
  };
  struct Subject;

  Value* value(const Term* term) { return evaluator_.delay(term, context_.env()); }
  // The same, for a term that is to be substituted into a type.
  Value* value(const Term* term, Value* type) { return value(notes_.ascribed(term, type)); }
  Release release() {
    search_mattered_ = true;
    return reading_.search;
  }
  // Calls `check` on a part that erasure removes, where erased variables may be used.
  template <typename Check>
  auto erased(const Check& check) {
    const size_t mark = context_.mark();
    const auto result = check();
    context_.erase_uses(mark, context_.mark());
    return result;
  }

  // names.cpp
  Variable* declare(const ast::Name& name, Value* classifier, bool is_type, bool is_erased);
  void push(Variable* variable, const ast::Name& name);
  void require_erased(const Variable* variable, Span binder);
  const Context::Local* local(NameId name, Span span);
  Binding global(NameId name, Span span, ast::Sort sort);
  Typed reference(NameId name, Span span, ast::Sort sort, bool typed);
  Typed instantiate(const Binding& binding, Span span, bool typed);
  const core::Env* open_parameters(const Binding& binding, std::vector<Variable*>& open);
  Typed abstracted(Typed name, core::Telescope open, bool is_term);
  const Term* apply_term(const Term* function, const Term* argument, Span span);
  NameId derived_name(std::string_view prefix, NameId name);

  // terms.cpp. With a null `expected` the type is synthesised.
  Typed term(const ast::Expr& expr, Value* expected);
  Typed conclude(Span span, Typed found, Value* expected);
  Typed hole(Span span, Value* expected, ast::Sort sort);
  Typed lambda(const ast::Binder& lambda, Value* expected);
  Typed annotated_lambdas(const ast::Binder& first);
  const Term* close_lambda(const ast::Binder& lambda, const Term* domain, const Term* body);
  Typed let(const ast::Let& let, Value* expected);
  Bound bind_let(const ast::Let& let, bool typed);
  const Term* close_let(const ast::Let& let, Bound bound, size_t first_use, size_t last_use,
                        const Term* body);
  Typed open(const ast::Open& open, Value* expected);
  Typed pair(const ast::Pair& pair, Value* expected);
  Typed project(const ast::Project& project, Value* expected);
  Typed annotate(const ast::Annotate& chi, Value* expected);

  // applications.cpp
  Typed application(const ast::App& app, Value* expected);
  Typed apply(Typed head, Span head_span, std::span<const ast::Arg> args, Value* expected);
  const Term* argument(const ast::Expr& expr, Value* domain, std::span<Variable* const> inferred);
  void confirm(std::span<Variable* const> inferred, Span span);
  Typed theta(const ast::Theta& theta, Value* expected);

  // equality.cpp
  core::Sides* equation_of(Value* type, Span span, std::string_view who, bool is_goal);
  Typed beta(const ast::Beta& beta, Value* expected);
  Typed symmetry(const ast::Sym& sym, Value* expected);
  Typed epsilon(const ast::Epsilon& epsilon, Value* expected);
  Typed rho(const ast::Rho& rho, Value* expected);
  Value* transport(const ast::Rho& rho, Value* type, Value* from, Value* to, Notes::Part& noted);
  Typed phi(const ast::Phi& phi, Value* expected);
  Typed delta(const ast::Annotate& delta, Value* expected);

  // matches.cpp
  Typed match(const ast::Match& match, Value* expected);
  Subject subject(const ast::Match& match, Value* type);
  Subject witnessed(const ast::Match& match, Value* type);
  std::vector<const core::Global*> constructors(const ast::Match& match,
                                                const core::Datatype* data);
  std::vector<Variable*> indices_of(Value* family);
  Value* apply_all(Value* function, core::Telescope arguments);
  const Term* cast_of(const Subject& subject);
  Value* constructed(const core::Global& constructor, const Subject& subject,
                     core::Telescope fields);
  core::Case branch(const ast::Case& syntax, const core::Global& constructor,
                    const Subject& subject, Value* motive);
  size_t push_pattern(const ast::Case& syntax, core::Telescope fields, core::Telescope hidden,
                      core::Case& result);
  const Term* pop_pattern(const ast::Case& syntax, size_t erased_count, const Term* body);

  // types.cpp. With a null `expected` the kind is synthesised.
  Typed type(const ast::Expr& expr, Value* expected);
  const Term* optional_type(const ast::Expr* expr) {
    return expr != nullptr ? type(*expr, evaluator_.star()).term : nullptr;
  }
  const Term* kind(const ast::Expr& expr);
  const Term* classifier(const ast::Expr& expr);
  const Term* term_in_type(const ast::Expr& expr, Value* expected);
  void require_kind(Span span, Value* found, Value* expected);
  const Term* quantifier(const ast::Binder& binder);
  Typed type_lambda(const ast::Binder& lambda, Value* expected);
  Typed type_let(const ast::Let& let, Value* expected);
  Typed apply_type(Typed head, Span head_span, std::span<const ast::Arg> args);
  const Term* side(const ast::Expr& expr);
  const Term* guide(const ast::Guide& guide);

  // extensions.cpp
  // Refuses an extension under --standard, and otherwise gets ready for its proposal.
  void require_extensions(Span span, std::string_view what);
  // What a name stands for that was to be written only now, or null.
  const ast::Expr* postponed(const ast::Expr& name, Value* expected);
  Typed name(const ast::Expr& expr, Value* expected);
  Typed known_type(const Proposal::KnownType& known, Span span);
  const core::Global* lemma(const ast::Definition& definition);
  template <typename Work>
  auto at_site(const Work& work);
  bool is_coerce(const ast::Expr& head);
  const ast::Expr& coerced(Span span, std::span<const ast::Arg> args);
  Typed coerce(Span span, std::span<const ast::Arg> args, Value* expected);
  bool would_coerce(Typed found, Value* expected);
  const Term* with_typed_terms(Value* inferred);

  // scoped.cpp
  const Term* scoped(const ast::Expr& expr);
  void mention(const ast::Expr* expr);
  void mention(const ast::Guide& guide);
  const Term* scoped_spine(const ast::Expr& head, std::span<const ast::Arg> args);
  const Term* scoped_match(const ast::Match& match);

  // definitions.cpp
  void enter_module();
  Uses take_uses();
  void declare_parameters(std::span<const ast::Parameter> parameters);
  const Term* close(core::Tag tag, core::Telescope variables, Value* body, bool plain = false);
  const Term* close_body(const Term* body, size_t parameter_count, bool annotated = false);

  // datatypes.cpp
  void define_constructor(const ast::Constructor& syntax, core::Global& global, Variable* self,
                          Value* family);
  void define_witness(std::span<core::Global* const> globals, Value* family, Value* kind);

  Workbench& bench_;
  core::Evaluator& evaluator_;
  Context& context_;
  Module& module_;
  core::Builder build_;
  Notes notes_;
  Proposal proposal_;
  Diagnostics& diagnostics_;
  Faults faults_;
  std::vector<Occurrence>* occurrences_;
  std::vector<Variable*> parameters_;  // Of the module, and then of the datatype or the kind.
  const core::Env* module_env_ = nullptr;
  // In a header or an import: which of the module's parameters the typing has mentioned.
  std::vector<bool> parameters_used_;
  Reading reading_;
  bool coerces_ = false;
  bool search_mattered_ = false;
  bool names_mattered_ = false;
  bool parts_mattered_ = false;
  bool in_equation_ = false;  // Nothing here is ever run.
  bool in_guide_ = false;     // Terms inside types are only scoped.
};

}  // namespace cedc

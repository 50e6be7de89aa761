// What cedc adds to Cedille: see docs/extensions.md. Each function writes a Proposal in standard
// Cedille, and gives what the rules make of it. With `scoped`, the term gets no type.
#pragma once

#include "frontend/extensions/shapes.h"
#include "frontend/rules/checker.h"

namespace cedc {

class Extensions {
 public:
  using Typed = Checker::Typed;
  using Value = core::Value;
  using Expr = ast::Expr;

  explicit Extensions(Checker& checker)
      : checker_(checker),
        bench_(checker.bench_),
        evaluator_(checker.evaluator_),
        faults_(checker.faults_),
        proposal_(checker.proposal_) {}

  // lists.cpp. Brackets with two terms are a literal or a pair, as `hint` decides.
  bool is_literal(const Expr& expr, Value* hint);
  // A numeral, a string or a list. `hint` is the type that is wanted, as far as that is known: it
  // may be null, or have some of `inferred` in it. The caller compares the two types.
  Typed literal(const Expr& expr, Value* hint, core::Telescope inferred = {});
  const core::Term* scoped_literal(const Expr& expr);

  // reading.cpp and patterns.cpp. Whether the match is no standard one. If it is, this gives it its
  // warnings.
  bool has_patterns(const ast::Match& match);
  Typed match(const ast::Match& match, Value* expected, bool scoped);

  // fitting.cpp. Each gives nothing if it does not apply.
  // What may have the expected type, for a term that does not. The caller compares the two.
  std::optional<Typed> fitted(Span span, Typed found, Value* expected);
  // An argument that is about to tell the type arguments in `domain`.
  Typed for_inference(Span span, Typed argument, Value* domain);
  // If the first of `args` cannot tell the type arguments in its domain, the later ones may.
  void look_ahead(const core::Closure& pi, std::span<const ast::Arg> args);
  // A value of a Type/f at its datatype.
  std::optional<Typed> as_whole(Span span, Typed part);

 private:
  friend class Patterns;

  Value* type_of_name(const Expr& expr);

  // checking.cpp
  Typed check(const Expr* code, Value* expected);
  // It must stand in the context that it was checked in.
  const Expr* checked(Typed term);
  // An argument of a type that has a kind, with the classifier that the kind gives it.
  ast::Arg from_type(Value* argument, Value* classifier, ast::ArgMode mode);
  // A global term at the parameters of a datatype, with which `spine` begins.
  const Expr* at_parameters(const core::Global& term, const core::Datatype& data,
                            const core::Spine& spine);

  // numerals.cpp
  Typed numeral(Span span, std::string_view digits, Value* hint);
  const Expr* horner(std::string_view digits, Value* type);
  const Expr* church_numeral(std::string_view digits, ChurchShape shape);
  // A function of two numbers that gives zero just if they are equal.
  const Expr* difference(Value* type);
  using Writer = FunctionRef<const Expr*(Value* type)>;
  const Expr* at_type(Value* type, const std::string& name, size_t arguments, Writer write,
                      std::string_view digits = {});
  const core::Global& define(const std::string& name, core::Telescope parameters, Value* value,
                             Value* type, core::Numeral numeral);

  // lists.cpp
  using Items = std::span<const Expr* const>;
  std::vector<const Expr*> items_of(const Expr& list);
  Typed list(const Expr& expr, Value* hint, core::Telescope inferred);
  std::vector<Typed> elements_of(Items items, Value* type, core::Telescope unknown);
  Typed church_list(Value* type, bool base_first,
                    FunctionRef<Typed(const Expr* base, const Expr* step)> write);
  Value* element_type(Span span, const core::Global& step, const core::Spine& type);
  Typed cells(Span span, const Expr* base, const Expr* step, std::span<const Typed> elements);
  std::vector<ast::Arg> cell_arguments(Span span, Value* type, Items fields, Value* rest);
  void fill_indices(Value* wanted, Value* found, std::span<Value* const> variables,
                    std::span<ast::Arg> args);

  // defaults.cpp
  bool is_open(Value* hint);
  std::vector<Binding> in_scope(Sequence sequence);
  Value* type_of(const Binding& binding, Span span);
  Value* default_number(Span span);
  // It may lack arguments.
  Value* default_list(Span span, bool scoped);

  Checker& checker_;
  Workbench& bench_;
  core::Evaluator& evaluator_;
  Faults& faults_;
  Proposal& proposal_;
};

}  // namespace cedc

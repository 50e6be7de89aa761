// While a session expands, the rules note on each core term what erasure took from it and what
// inference found for it. Notes travel with a term into the types that mention it, so an inferred
// type can be printed with its terms well typed. In any other session nothing is noted.
#pragma once

#include <functional>
#include <initializer_list>
#include <vector>

#include "frontend/kernel/reader.h"
#include "frontend/rules/workbench.h"

namespace cedc {

// What a note on the body t says, with its parts in order. A guide is a λ of types.
enum class core::Remark : uint8_t {
  kTypeArgument,     // t ·T
  kErasedArgument,   // t -u
  kDroppedArgument,  // t u, where t is a constructor and u a parameter of its datatype
  kDomain,           // T, on a λ
  kLetClassifier,    // T, on a let
  kErasedLambda,     // Λ x : T? . t
  kErasedLet,        // {x : T? = u} - t
  kErasedField,      // A case binds x. For μ, Type/f and isType/f come first.
  kOpen,             // open d - t
  kClose,            // close d - t
  kPair,             // [t, u guide?]
  kFirst,            // t.1
  kSecond,           // t.2
  kBeta,             // β<u>?{|t|}
  kSymmetry,         // ς t
  kRho,              // ρ q guide - t
  kPhi,              // φ q - u {|t|}
  kChi,              // χ T? - t
  kDelta,            // δ T? - q
  kMotive,           // M and w?, on a match. For μ, M is a λ over Type/f.
  kAscription,       // χ T - t, but only if t comes to stand where it must synthesise
  kUntyped,          // t was only scoped
  kTypedAs,          // u in the place of t, wherever t needs a type
  kShorthand,        // u in the place of t, everywhere
};

class Notes {
 public:
  using Term = core::Term;
  using Value = core::Value;
  using Variable = core::Variable;
  using Part = core::Note::Part;
  using Parts = std::initializer_list<Part>;

  // Gives a type again with each term in it well typed, or null.
  using Repair = std::function<const Term*(Value* type)>;

  Notes(Workbench& bench, Module& module, Repair repair)
      : bench_(bench),
        evaluator_(bench.evaluator),
        module_(module),
        build_(bench.evaluator.arena()),
        enabled_(bench.expanding),
        repair_(std::move(repair)) {}

  bool enabled() const { return enabled_; }

  static Part term(const Term* term) { return {term, false}; }
  static Part type(const Term* type) { return {type, true}; }
  // A type or a kind that was not written, in the scope of the context.
  Part inferred(Value* type) { return enabled_ ? quote(type) : Part{}; }
  // A λ of types whose variables need not have the types that `kind` gives them. Here they do.
  Part inferred(Value* family, Value* kind);
  // `body` is under one binder, and under no other.
  Part inferred_guide(const Term* body);
  // `body`, which may be null, is under the variable.
  Part guide(NameId variable, const Term* body);

  const Term* add(core::Remark remark, const Term* body, Parts parts = {}) {
    return enabled_ ? make(remark, {}, body, parts) : body;
  }
  // For a body under an erased variable.
  const Term* bind(core::Remark remark, const Variable& variable, const Term* body,
                   Parts parts = {}) {
    if (!enabled_) return build_.skip(body);
    return make(remark, variable.name, body, parts, variable.on_type);
  }
  // For a term of the given type that is about to be substituted into a type.
  const Term* ascribed(const Term* term, Value* type) {
    return enabled_ ? ascribe(term, type) : term;
  }
  // The same for one that stays in the type which is being written.
  const Term* ascribed_here(const Term* term, Value* type) {
    return enabled_ ? ascribe(term, type, true) : term;
  }
  // `function` at a type argument that inference is yet to find.
  const Term* await(const Term* function, Variable* placeholder) {
    return enabled_ ? leave_open(function, placeholder) : function;
  }
  // To be called once the last `count` of those are found.
  void settle(size_t count) {
    if (enabled_) fill_in(count);
  }

  // `body` as a function of the unerased ones among `variables`.
  const Term* function(core::Reader& reader, Arena& output, core::Telescope variables, Value* body,
                       bool annotated);
  // A global term, applied to one argument for each of the first binders of its type.
  const Term* application(const core::Global& global, std::span<Value* const> arguments);
  // A part of a value of a datatype, at the type that it has in the whole. `cast` is to/D, still to
  // be given its indices, and `self` is the type that it takes.
  const Term* as_whole(const Term* part, Value* type, Value* self, const Term* cast);
  // An argument of an import, which is printed at each use, with a name if it is large.
  const Term* shared(const Term* argument, Value* classifier, bool is_type);

 private:
  const Term* make(core::Remark remark, NameId name, const Term* body, Parts parts,
                   bool on_type = false);
  const Term* ascribe(const Term* term, Value* type, bool quoted = false);
  const Term* leave_open(const Term* function, Variable* placeholder);
  void fill_in(size_t count);
  Part quote(Value* type, bool typed = true);
  Value* lift(Value* value, Value* classifier, bool is_type);

  Workbench& bench_;
  core::Evaluator& evaluator_;
  Module& module_;
  core::Builder build_;
  bool enabled_;
  Repair repair_;
  std::vector<std::pair<Variable*, Part*>> awaited_;
  // Large type arguments, each with the application of a new definition that is printed for it.
  std::vector<std::pair<Variable*, Value*>> shorthands_;
};

}  // namespace cedc

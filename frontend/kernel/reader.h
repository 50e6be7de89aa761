// Reads values back into terms, which is also how a variable is abstracted from a value.
#pragma once

#include "frontend/kernel/builder.h"
#include "frontend/kernel/evaluator.h"
#include "support/function_ref.h"

namespace cedc::core {

using Telescope = std::span<Variable* const>;

// It substitutes, and never unfolds a definition. A variable that it has not bound is embedded.
class Reader {
 public:
  // With `reduce_types`, a λ of types that meets its argument is reduced.
  Reader(Evaluator& evaluator, Arena& output, bool reduce_types = false);

  // From now on `variable` is the innermost binder.
  void bind(Variable* variable);
  void unbind(size_t count = 1) { depth_ -= static_cast<uint32_t>(count); }
  uint32_t depth() const { return depth_; }

  // For messages: what lies beyond about this many nodes is read as a hole.
  void limit(size_t nodes) { budget_ = nodes; }
  void drop_notes() { keep_notes_ = false; }

  const Term* term(Value* value) { return read(value, false); }
  // For a kind too.
  const Term* type(Value* value) { return read(value, true); }
  // `body` under one binder with the given tag for each of `variables`. A Π over a variable that is
  // erased becomes a ∀, unless `tag` is kPi and `plain` is set, as it must be for a kind.
  const Term* abstract(Tag tag, Telescope variables, Value* body, bool plain = false);

  // The first variable that was embedded, or null if all that was read is closed.
  Variable* free_variable() const { return free_; }

 private:
  const Term* read(Value* value, bool is_type);
  const Term* code(const Term* term, const Env* env, bool is_type);
  const Term* under(NameId name, const Term* body, const Env* env, bool is_type);
  const Term* binder(const Binder& binder, const Env* env);
  const Term* match(const Term* scrutinee, const Cases* cases);
  const Term* note(const Note& note, const Env* env, bool is_type);
  const Term* variable(Variable* variable, bool is_type);

  Evaluator& evaluator_;
  Builder build_;
  bool reduce_types_;
  bool keep_notes_ = true;
  uint64_t id_;
  size_t budget_ = SIZE_MAX;
  uint32_t depth_ = 0;
  Variable* free_ = nullptr;
};

// `Reader::abstract`, as a value.
Value* abstract(Evaluator& evaluator, Tag tag, Telescope variables, Value* body,
                bool plain = false);

// Whether a variable that passes `test` occurs in the value as it is written. With `types_only`,
// the value is a type or a kind, and the terms inside it are passed over.
bool mentions(Evaluator& evaluator, Value* value, FunctionRef<bool(const Variable*)> test,
              bool types_only = false);
bool mentions(Evaluator& evaluator, Value* value, const Variable* variable);

}  // namespace cedc::core

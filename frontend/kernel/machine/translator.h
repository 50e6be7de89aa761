// Copies values of the evaluator into the machine. The copies share nothing with the originals,
// whose memos would keep every step of a computation alive.
#pragma once

#include <deque>
#include <unordered_map>

#include "frontend/kernel/evaluator.h"
#include "frontend/kernel/machine/code.h"

namespace cedc::core::machine {

class Translator {
 public:
  explicit Translator(Evaluator& evaluator) : evaluator_(evaluator) {}

  // A term, with every definition that it can reach. Throws GiveUp.
  Object* translate(Value* value);

  Object* const* constants() const { return constants_.data(); }
  size_t object_bytes() const { return objects_.bytes_used(); }
  size_t most_locals() const { return most_locals_; }
  // The code of a thunk that applies its first field to its second.
  static const Code* application();

 private:
  // A variable of the source: a local of the closure at `depth`, or else an object from outside.
  struct Binding {
    size_t depth;
    Operand operand;
    Object* outside = nullptr;
  };
  // A closure that is being translated.
  struct Scope {
    Code* code;
    std::vector<const Binding*> captures;
    std::unordered_map<const Binding*, uint32_t> positions;
  };
  // A term that is being translated, with the environment that closes it.
  struct Unit {
    const Env* env;
    std::vector<const Binding*> bound;
    std::deque<Scope> scopes;
  };

  Object* copy(Value* value);
  Object* make(Kind kind, std::span<Object* const> fields, const Code* code = nullptr);
  Object* close(Kind kind, const Term* term, const Env* env);
  Scope scope(Unit& unit, Kind kind, const Term* term);
  void begin_body(Unit& unit, size_t parameters);
  void finish_body(Unit& unit, const Term* term);
  const Binding* argument(Unit& unit, const Term* term);
  const Binding* closure(Unit& unit, Kind kind, const Term* term);
  const Binding* outside(Object* object);
  Operand operand(Unit& unit, const Binding* binding);
  void spend();

  Evaluator& evaluator_;
  Arena objects_;
  std::deque<Code> codes_;
  std::deque<Binding> bindings_;
  std::vector<Object*> constants_;
  std::unordered_map<const Value*, Object*> copies_;
  std::unordered_map<const Object*, const Binding*> outsiders_;
  size_t most_locals_ = 0;
  size_t work_ = 0;
};

}  // namespace cedc::core::machine

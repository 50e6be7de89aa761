// What a call knows about an argument: a tree of closures and constructors over unknown leaves.
#pragma once

#include <vector>

#include "erase/ir/ir.h"

namespace cedc::ir {

struct Pattern {
  enum class Form : uint8_t {
    Leaf,
    Closure,
    Data,
    Call,  // The result of a call that nothing else uses. Its parts are leaves.
  };

  Form form = Form::Leaf;
  Expr* atom = nullptr;  // The argument itself, as the call has it.
  Global* function = nullptr;
  const Constructor* constructor = nullptr;
  std::vector<Pattern> parts;

  bool is_leaf() const { return form == Form::Leaf; }
  // Whether they are the same but for their leaves.
  bool operator==(const Pattern& other) const;
  bool holds_closure() const;
  // Whether this is `earlier` with more added, as an accumulator's pattern is at each turn.
  bool has_grown_from(const Pattern& earlier) const;
};

// The patterns of all the arguments of a call, flattened.
class Signature {
 public:
  Signature(const Global& callee, const std::vector<Pattern>& patterns);

  // Equal for calls that can share one specialisation.
  const std::vector<uintptr_t>& key() const { return key_; }
  // What is left to pass. A variable that is in two places is passed once.
  const std::vector<Expr*>& leaves() const { return leaves_; }
  // The arguments again, over one parameter for each leaf.
  std::vector<Expr*> rebuild(Program& program, std::span<Var* const> params) const;

 private:
  void add(const Pattern& pattern);
  Expr* rebuild(Program& program, const Pattern& pattern, std::span<Var* const> params,
                size_t& next_leaf) const;

  const std::vector<Pattern>& patterns_;
  std::vector<uintptr_t> key_;
  std::vector<Expr*> leaves_;
  std::vector<size_t> positions_;  // In leaves_, of each leaf of the patterns in turn.
};

}  // namespace cedc::ir

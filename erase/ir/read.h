// Reads the text that print_program writes, so that a pass or the backend can be tested on its own.
//
//   data List = nil | cons _ *            fields: _ any, * the datatype itself
//   main = λ !n. [!xs = range n] - σ xs { | nil ➔ 0 | cons x rest ➔ %add x 1 }.
//
// A binder is Lazy, or !Value, or #Immediate. `f : # = …` promises an immediate result. Also:
//   [x = value ? attempt] - body          σ c { | _ ➔ a | _ y ➔ b }   (no datatype)
//   [x ?= value] - body                   (a likely value)
//   %join j x #y = handler; body          %jump j a b
//   %probe f { | g x y ➔ a | _ ➔ fallback }
// `\` and `->` may stand for λ and ➔, and `case` for σ. Every global is a root, unless a line
// `roots main f.` names them.
#pragma once

#include <string_view>

#include "erase/ir/ir.h"

namespace cedc::ir {

// Throws std::invalid_argument on text that is not a program.
Program read_program(std::string_view text);

}  // namespace cedc::ir

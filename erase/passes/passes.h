// Every pass of the optimiser. pipeline.cpp gives their order, and each pass's file its method.
//
// A pass may make a program more defined, by not evaluating what would fail or loop, and never
// less. In particular, a strict binding is only a permission: any pass may drop or delay one.
#pragma once

#include "erase/ir.h"

namespace cedc::ir {

// Replaces each function that provably rebuilds one of its arguments by that argument.
void reuse_rebuilt_data(Program& program);

// Spends what types promise: numerals become machine numbers, and datatype fields become strict.
void use_types(Program& program);

// Turns each μ into a recursive global.
void lift_recursion(Program& program);

// Turns each inner λ into a partial application of a global.
void lift_lambdas(Program& program);

// Inlines and reduces while the result is still Cedille.
void simplify_source(Program& program);

// Inlines, reduces, and gives functions their full arity.
void simplify(Program& program);

// The same, and replaces each recursion that provably computes arithmetic by that arithmetic.
void find_arithmetic(Program& program);

// Copies functions for the functions that they are known to receive.
void specialise_functions(Program& program);

// Turns the application of λ-encoded data into a switch on its constructors.
void specialise_encodings(Program& program);

// Copies functions for the tuples that they take apart, and joins consumers to their producers.
void specialise_data(Program& program);

// Inlines the functions that have a single call.
void inline_single_calls(Program& program);

// Drops the parameters that are unused, or that receive the same constant from every call.
void drop_parameters(Program& program);

// Moves allocation into the branches that need it.
void sink_bindings(Program& program);
void sink_bindings_in(Program& program, Global& global);

// Evaluates at once what is certain to be needed.
void find_strictness(Program& program);

// Makes globals with the same code into one.
void merge_globals(Program& program);

// Records which variables and results are always evaluated, or always immediate.
void infer_representations(Program& program);

// Gives cheap thunks an attempt, so that most are never made.
void speculate(Program& program);

// Names every operand, which gives the lowered form of ir.h.
void lower(Program& program);

}  // namespace cedc::ir

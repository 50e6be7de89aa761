// Writes the code of a proved claim.
//
// A proof speaks of numerals, but a function can be given anything. One operation is safe all the
// same, by what ir.h says of open operands: a recursion that answers without looking at what is no
// numeral answers alike for every numeral in its place. A formula of several operations might look
// where the recursion does not, so it first tests its arguments, and leaves others to the
// recursion.
#include <algorithm>

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"
#include "erase/passes/arithmetic/claims.h"

namespace cedc::ir {
namespace {

using Form = Formula::Form;

// A parameter, a constant, or their sum.
bool is_operand(const Formula& f) {
  return f.form < Form::Operation ||
         (f.form == Form::Operation && f.op == Op::Add && f.parts[0].form == Form::Parameter &&
          f.parts[1].form == Form::Constant);
}

bool is_single(const Formula& f) {
  return is_operand(f) || (f.form == Form::Operation && std::ranges::all_of(f.parts, is_operand));
}

// Whether it needs to know no more of an open argument than its own value depends on.
bool is_plain(const Formula& f) {
  if (f.form == Form::Choice) {
    const auto is_answer = [](const Formula& part) {
      return part.form == Form::Constant || (part.form == Form::Choice && is_plain(part));
    };
    return is_single(f.parts[0].parts[0]) && is_operand(f.parts[0].parts[1]) &&
           is_answer(f.parts[1]) && is_answer(f.parts[2]);
  }
  return is_single(f) || (f.op == Op::Add && is_operand(f.parts[0]) && is_single(f.parts[1]));
}

class Writer {
 public:
  Writer(Job& job, Global& function, const Claim& claim)
      : program_(job.program),
        function_(function),
        claim_(claim),
        recursion_(keep_recursion(job, function)) {
    for (const Var* param : params_of(function)) params_.push_back(program_.var(param->name));
    for (size_t i = 0; i < params_.size(); ++i)
      counting_down_ |= claim.counts_down[i] ? 1U << i : 0;
  }

  void write(Proof proof) {
    Expr* code = guarded(0, proof.numerals & ~counting_down_);
    if (!proof.holds_at_zero) code = unless_zero(code);
    function_.body = abstract(program_, params_, code, function_.span);
  }

 private:
  Expr* general() {
    return apply(program_, program_.ref(recursion_), locals(program_, params_), function_.span);
  }

  // In these, `numerals` is the set of the parameters that have been tested.
  Expr* testing(unsigned wanted, unsigned numerals, FunctionRef<Expr*(unsigned)> rest) {
    Expr* code = rest(numerals | wanted);
    for (size_t i = params_.size(); i-- > 0;) {
      if (((wanted & ~numerals) >> i & 1) == 0) continue;
      const Op test = claim_.counts_down[i] ? Op::CountsDown : Op::CountsUp;
      code = branch(program_, prim(program_, test, {program_.local(params_[i])}), code, general());
    }
    return code;
  }

  Expr* guarded(size_t next, unsigned numerals) {
    if (next == claim_.guards.size()) return answer(claim_.formula, numerals);
    const Guard& guard = claim_.guards[next];
    return testing(guard.test().parameters() & counting_down_, numerals, [&](unsigned known) {
      Expr* rest = guarded(next + 1, known);
      return branch(program_, term(guard.test()), guard.holds ? rest : general(),
                    guard.holds ? general() : rest);
    });
  }

  Expr* answer(const Formula& f, unsigned numerals) {
    const bool is_safe = is_plain(f) && !claim_.result_counts_down;
    const Formula& first = f.form == Form::Choice ? f.parts[0] : f;
    return testing(first.parameters() & (is_safe ? counting_down_ : ~0U), numerals,
                   [&](unsigned known) {
                     if (f.form != Form::Choice) return flip(claim_.result_counts_down, term(f));
                     return branch(program_, term(first), answer(f.parts[1], known),
                                   answer(f.parts[2], known));
                   });
  }

  Expr* unless_zero(Expr* code) {
    const size_t zero = claim_.counts_down[claim_.measure] ? 1 : 0;
    std::vector<Expr*> args = locals(program_, params_);
    Expr* measure = std::exchange(args[claim_.measure], program_.imm(nullary_immediate(2, zero)));
    const std::span<Arm> arms = program_.array<Arm>(2);
    arms[zero].body = apply(program_, clone(program_, recursion_->body), args);
    arms[1 - zero] = {program_.vars({program_.var("_")}), code};
    return program_.make<Case>({}, measure, nullptr, arms, true);
  }

  Expr* flip(bool counts_down, Expr* e) { return counts_down ? prim(program_, Op::Flip, {e}) : e; }

  Expr* term(const Formula& f) {
    if (f.form == Form::Constant) return program_.imm(f.value);
    if (f.form == Form::Parameter)
      return flip(claim_.counts_down[f.value], program_.local(params_[f.value]));
    return prim(program_, f.op, {term(f.parts[0]), term(f.parts[1])}, function_.span);
  }

  Program& program_;
  Global& function_;
  const Claim& claim_;
  Global* recursion_;
  std::vector<Var*> params_;
  unsigned counting_down_ = 0;
};

}  // namespace

Global* keep_recursion(Job& job, Global& function) {
  Global* kept =
      job.program.add_global(function.name, function.span, clone(job.program, function.body));
  job.is_leftover[kept] = true;
  for_each_node(kept->body, [&](Expr* e) {
    if (global_of(e) == &function) cast<Ref>(e).global = kept;
  });
  return kept;
}

void close_form(Job& job, Global& function, const Claim& claim, Proof proof) {
  Writer(job, function, claim).write(proof);
}

}  // namespace cedc::ir

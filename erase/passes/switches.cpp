// A match on the numbers 0 to k is k nested matches. It becomes one match on the smaller of the
// number and k, since the immediate i is also constructor i of any wide datatype. That looks at the
// same successors, and LLVM can make a table of it.
#include "erase/passes/switches.h"

#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

// A few branches are as fast as a jump table.
constexpr size_t kShortestChain = 5;
// The work is quadratic in the length, so a longer chain becomes several switches.
constexpr size_t kLongestChain = 32;

struct Link {
  Case* match;
  Var* evaluated;  // Another name for its scrutinee, or null.
};

Case* number_match(Expr* e, const Var* subject) {
  auto* match = as<Case>(e);
  return match != nullptr && zero_position(match->datatype) == 0 &&
                 (subject != nullptr ? var_of(match->scrutinee) == subject
                                     : match->scrutinee->kind == Kind::Local)
             ? match
             : nullptr;
}

std::vector<Link> chain_at(Expr* e) {
  std::vector<Link> chain;
  for (Link link{number_match(e, nullptr), nullptr};
       link.match != nullptr && chain.size() < kLongestChain;) {
    chain.push_back(link);
    const Arm& next = link.match->arms[1];
    const auto* named = as<Let>(next.body);
    link = named != nullptr && var_of(named->value) == next.fields[0]
               ? Link{number_match(named->body, named->var), named->var}
               : Link{number_match(next.body, next.fields[0]), nullptr};
  }
  return chain;
}

Expr* as_switch(Program& program, const std::vector<Link>& chain) {
  const Case& first = *chain[0].match;
  const std::span<Arm> arms = program.array<Arm>(chain.size() + 1);
  for (size_t i = 0; i < chain.size(); ++i) arms[i].body = chain[i].match->arms[0].body;
  arms.back().body = chain.back().match->arms[1].body;
  const auto number = [&] { return program.local(var_of(first.scrutinee)); };
  const auto operation = [&](Op op, size_t by) {
    return prim(program, op, {number(), program.imm(static_cast<int64_t>(by))}, first.span);
  };
  // Each predecessor that an arm mentions is computed anew.
  for (size_t i = 0; i < arms.size(); ++i) {
    for (size_t depth = 1; depth <= i; ++depth) {
      Var* evaluated = depth < chain.size() ? chain[depth].evaluated : nullptr;
      for (const Var* var : {chain[depth - 1].match->arms[1].fields[0], evaluated}) {
        if (var == nullptr || !mentions(arms[i].body, var)) continue;
        Var* own = program.var(var->name);
        substitute(arms[i].body, var, [&] { return program.local(own); });
        arms[i].body = let(program, own, operation(Op::Sub, depth), arms[i].body);
      }
    }
  }
  return program.make<Case>(first.span, operation(Op::Min, chain.size()), nullptr, arms);
}

void visit(Program& program, Expr*& e) {
  if (const std::vector<Link> chain = chain_at(e); chain.size() >= kShortestChain)
    e = as_switch(program, chain);
  for_each_child(e, [&](Expr*& child) { visit(program, child); });
}

}  // namespace

void make_switches(Job& job) {
  for (Global* global : job.program.globals) visit(job.program, global->body);
}

}  // namespace cedc::ir

// Makes globals with the same code into one. Code is compared up to the names of variables, and
// constructors by their shapes, so a function on lists and its twin on vectors are the same.
#include "erase/passes/merge.h"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "erase/ir/graph.h"
#include "erase/ir/terms.h"
#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

class Fingerprint {
 public:
  Fingerprint(const Global& global, VarMap<uint32_t>& numbers) : self_(&global), numbers_(numbers) {
    for_each_node(global.body, [&](Expr* e) { node(e); });
  }

  std::string take() { return std::move(bytes_); }

 private:
  void add(uint64_t number) {
    for (; number >= 0x80; number >>= 7) bytes_ += static_cast<char>(number | 0x80);
    bytes_ += static_cast<char>(number);
  }

  void add(const Global* global) { add(global == self_ ? 0 : uint64_t{global->id} + 1); }

  void node(Expr* e) {
    add(static_cast<uint64_t>(e->kind));
    uint64_t children = 0;
    for_each_child(e, [&](Expr*) { ++children; });
    add(children);
    for_each_binder(e, [&](const Var* var) {
      numbers_[var] = binders_++;
      add(1 + static_cast<uint64_t>(var->rep));
    });
    add(uint64_t{0});
    if (const Var* var = var_of(e)) add(numbers_[var]);
    if (const Global* global = global_of(e)) add(global);
    if (const auto* imm = as<Imm>(e)) add(static_cast<uint64_t>(imm->value));
    if (const auto* prim = as<Prim>(e)) add(static_cast<uint64_t>(prim->op));
    if (const auto* jump = as<Jump>(e)) add(numbers_[jump->label]);
    if (const auto* con = as<Con>(e)) {
      add(con->constructor->datatype->constructors.size());
      add(con->constructor->position);
    } else if (const auto* match = as<Case>(e)) {
      for (const Arm& arm : match->arms) add(arm.fields.size());
      add(match->typed && zero_position(match->datatype)
              ? 1
              : uint64_t{0});  // It may become arithmetic.
    } else if (const auto* probe = as<Probe>(e)) {
      for (const ProbeArm& arm : probe->arms) {
        add(arm.function);
        add(arm.fields.size());
      }
    }
  }

  const Global* self_;
  VarMap<uint32_t>& numbers_;  // The binders, in the order of their appearance.
  std::string bytes_;
  uint32_t binders_ = 0;
};

using Replacements = GlobalMap<Global*>;

Global* replacement(Replacements& replacements, Global* global) {
  while (replacements[global] != nullptr) global = replacements[global];
  return global;
}

void redirect_arms(Probe& probe, Replacements& replacements) {
  size_t kept = 0;
  for (ProbeArm arm : probe.arms) {
    arm.function = replacement(replacements, arm.function);
    const bool is_repeat = std::ranges::any_of(probe.arms.first(kept), [&](const ProbeArm& other) {
      return other.function == arm.function && other.fields.size() == arm.fields.size();
    });
    if (!is_repeat) probe.arms[kept++] = arm;
  }
  probe.arms = probe.arms.first(kept);
}

void redirect(Expr* body, Replacements& replacements) {
  for_each_node(body, [&](Expr* e) {
    if (auto* ref = as<Ref>(e)) ref->global = replacement(replacements, ref->global);
    if (auto* probe = as<Probe>(e)) redirect_arms(*probe, replacements);
  });
}

}  // namespace

std::string fingerprint(const Global& global, VarMap<uint32_t>& numbers) {
  return Fingerprint(global, numbers).take();
}

void merge_globals(Job& job) {
  Program& program = job.program;
  VarMap<uint32_t> numbers;
  prune(program);
  Replacements replacements;
  std::unordered_map<std::string, Global*> seen;
  for (Global* global : program.globals) {
    redirect(global->body, replacements);
    // A constant is left alone, since sharing its value could keep it alive for longer.
    if (arity(*global) == 0) continue;
    const auto [entry, is_new] = seen.try_emplace(fingerprint(*global, numbers), global);
    if (!is_new) replacements[global] = entry->second;
  }
  for (Global* global : program.globals) redirect(global->body, replacements);
  for (Global*& root : program.roots) root = replacement(replacements, root);
  prune(program);
}

}  // namespace cedc::ir

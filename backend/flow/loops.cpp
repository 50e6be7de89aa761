// Turns recursion that is almost tail recursion into a loop, which is faster and takes no stack.
//
// A *site* is a call of a function to itself whose result only goes into what is returned, either
// as a field of new objects or through sums or maxima. The function gets a twin that takes what is
// pending as arguments: the object whose field is still to be filled, or the total so far. Work
// that followed the call moves before it, which is sound since all of it is pure and certain to be
// done.
//
// If the call is a guess, then so is the whole loop, which ends with a thunk when it has no permit.
#include <algorithm>
#include <optional>
#include <set>

#include "backend/flow/graph.h"
#include "runtime/layout.h"

namespace cedc::backend::flow {
namespace {

using ir::Rep;

// What is pending: an operation, or with none an object.
using Pending = std::optional<ir::Op>;

struct Site {
  BlockId block = 0;
  size_t call = 0;  // Its place in the block.
  Pending pending;
  bool is_guess = false;
  Operand object;     // The one that takes the result as a field,
  int64_t bytes = 0;  // at this distance from its tagged address.
};

bool calls(const Instruction& it, Op op, uint32_t function) {
  return it.op == op && it.index == function && it.operands[0].kind == Operand::Kind::Absent;
}

// Follows the call's result through the rest of the block. Each step must use it exactly once.
std::optional<Site> site_at(const Block& block, Site site) {
  Operand carried = Operand::reg(block.code[site.call].result);
  std::set<Operand> spent;
  for (const Instruction& it : std::span(block.code).subspan(site.call + 1)) {
    const auto uses = std::ranges::count(it.operands, carried);
    const bool uses_spent =
        std::ranges::any_of(it.operands, [&](Operand o) { return spent.contains(o); });
    if (uses > 1 || uses_spent || it.bail != kNone) return std::nullopt;
    if (uses == 0) continue;
    if (it.op == Op::Return) return spent.empty() ? std::nullopt : std::optional(site);
    if (it.op == Op::Evaluate) continue;
    const bool builds = it.op == Op::Construct || (it.op == Op::Close && it.rep == Rep::Value);
    const bool folds = it.op == Op::Prim && (it.prim == ir::Op::Add || it.prim == ir::Op::Max);
    const Pending pending = folds ? Pending(it.prim) : std::nullopt;
    if (!(builds || (folds && !site.is_guess)) || (!spent.empty() && pending != site.pending))
      return std::nullopt;
    if (builds && spent.empty()) {
      const auto field = std::ranges::find(it.operands, carried) - it.operands.begin();
      site.object = Operand::reg(it.result);
      site.bytes = (field + 1) * sizeof(ced_word) -
                   (it.op == Op::Close ? CED_TAG_CLOSURE : CED_TAG_CONSTRUCTOR);
    }
    site.pending = pending;
    spent.insert(std::exchange(carried, Operand::reg(it.result)));
  }
  return std::nullopt;
}

// The sites that agree with the first in what they leave pending.
std::vector<Site> find_sites(const Function& function, uint32_t index) {
  std::vector<Site> sites;
  size_t recursive_calls = 0;
  for (const BlockId id : function.order) {
    const std::vector<Instruction>& code = function.blocks[id].code;
    const auto recurs = [&](const Instruction& it) { return calls(it, Op::Call, index); };
    recursive_calls += std::ranges::count_if(code, recurs);
    const auto last = std::find_if(code.rbegin(), code.rend(), recurs);
    if (last == code.rend() || last->result == kNone) continue;
    const auto site =
        site_at(function.blocks[id],
                {id, static_cast<size_t>(code.rend() - last - 1), {}, last->bail != kNone});
    if (site && (sites.empty() ||
                 (sites[0].pending == site->pending && sites[0].is_guess == site->is_guess)))
      sites.push_back(*site);
  }
  // A tree is better built from below. Its depth is small, and open fields in parts that have
  // become old would keep the rest alive through a collection even when all of it is dead.
  if (!sites.empty() && !sites[0].pending && recursive_calls > sites.size()) return {};
  return sites;
}

// After a recursive guess comes a jump to where the thunk's path joins. If that only builds the
// result, the guess gets a copy of it, and may then be a site.
void unshare_results(Function& function, uint32_t index) {
  for (Block& block : function.blocks) {
    std::vector<Instruction>& code = block.code;
    if (code.size() < 2 || code.back().op != Op::Jump) continue;
    const Instruction& call = code[code.size() - 2];
    const Block& next = function.blocks[code.back().index];
    const auto builds = [](const Instruction& it) {
      return it.op <= Op::Close || it.op == Op::Return;
    };
    if (!calls(call, Op::Call, index) || call.bail == kNone || next.params.size() != 1 ||
        code.back().operands[0] != Operand::reg(call.result) ||
        !std::ranges::all_of(next.code, builds)) {
      continue;
    }
    code.pop_back();
    code.back().result = next.params[0];
    code.insert(code.end(), next.code.begin(), next.code.end());
  }
}

// The sites of one loop stand for one guess, so they must count as one.
void unite_guesses(Function& function, const std::vector<Site>& sites) {
  const uint32_t first = function.blocks[sites[0].block].code[sites[0].call].site;
  for (const Site& site : sites) {
    const uint32_t own = function.blocks[site.block].code[site.call].site;
    for (Block& block : function.blocks) {
      for (Instruction& it : block.code) it.site = it.site == own ? first : it.site;
    }
  }
}

// Makes room for `count` more parameters.
void shift_locals(Function& function, uint32_t count) {
  const auto shift = [&](auto& reg) {
    if (static_cast<Reg>(reg) != kNone && static_cast<Reg>(reg) > function.params.size())
      reg += count;
  };
  for (Block& block : function.blocks) {
    std::ranges::for_each(block.params, shift);
    for (Instruction& it : block.code) {
      shift(it.result);
      for (Operand& operand : it.operands) {
        if (operand.is_register()) shift(operand.value);
      }
    }
  }
  function.register_count += count;
}

class Rewriter {
 public:
  // `function` is the original or, with `is_twin`, a copy of it.
  Rewriter(Function& function, uint32_t original, uint32_t twin, bool is_twin)
      : function_(function), original_(original), twin_(twin), is_twin_(is_twin) {
    sites_ = find_sites(function, original);
    pending_ = sites_[0].pending;
    passes_bytes_ = !pending_ && std::ranges::any_of(sites_, [&](const Site& site) {
      return site.bytes != sites_[0].bytes;
    });
  }

  void run() {
    if (is_twin_) add_parameters();
    auto site = sites_.begin();
    for (const BlockId id : function_.order) {
      std::vector<Instruction>& code = function_.blocks[id].code;
      if (site != sites_.end() && site->block == id) {
        rewrite_site(code, *site++);
      } else if (is_twin_) {
        rewrite_exit(code);
      }
    }
    find_liveness(function_);
  }

 private:
  void add_parameters() {
    shift_locals(function_, passes_bytes_ ? 2 : 1);
    sites_ = find_sites(function_, original_);
    function_.name += ".loop";
    function_.params.push_back(Rep::Value);
    state_ = {Operand::reg(function_.params.size())};
    if (passes_bytes_) {
      function_.params.push_back(Rep::Immediate);
      state_.push_back(Operand::reg(function_.params.size()));
    }
  }

  Instruction fill(Operand value) const {
    const Operand bytes = passes_bytes_ ? state_[1] : Operand::immediate(sites_[0].bytes);
    return {Op::Fill, {state_[0], bytes, value}};
  }

  Operand assign(std::vector<Instruction>& code, Instruction instruction) {
    instruction.result = function_.register_count++;
    code.push_back(std::move(instruction));
    return Operand::reg(code.back().result);
  }

  void rewrite_site(std::vector<Instruction>& code, const Site& site) {
    Instruction call = code[site.call];
    const Operand returned = code.back().operands[0];
    code.pop_back();
    // Zero is the unit of both operations, and harmless in a field.
    code[site.call] = {Op::Move,
                       {pending_ && is_twin_ ? state_[0] : Operand::immediate(0)},
                       0,
                       Rep::Immediate,
                       call.result};
    call.index = twin_;
    call.result = kNone;
    call.operands.push_back(pending_ ? returned : site.object);
    if (passes_bytes_) call.operands.push_back(Operand::immediate(site.bytes));
    if (pending_ || is_twin_) {
      call.op = Op::TailCall;
      call.bail = kNone;
    }
    if (!pending_ && is_twin_) code.push_back(fill(returned));
    code.push_back(call);
    if (call.op == Op::Call) code.push_back({Op::Return, {returned}});
  }

  // The twin's frame stands for at least one of the original's, so it may make calls of tail calls.
  void rewrite_exit(std::vector<Instruction>& code) {
    Instruction last = code.back();
    if (calls(last, Op::TailCall, original_)) {
      code.back().index = twin_;
      code.back().operands.insert(code.back().operands.end(), state_.begin(), state_.end());
      return;
    }
    if (last.op != Op::Return && last.op != Op::TailCall && last.op != Op::TailApply) return;
    code.pop_back();
    last.op = last.op == Op::Return ? Op::Move : (last.op == Op::TailCall ? Op::Call : Op::Apply);
    Operand value = assign(code, last);
    code.push_back({Op::Evaluate, {value}, 0, Rep::Value});
    if (pending_) {
      value = assign(code, {Op::Prim, {state_[0], value}, 0, Rep::Value, kNone, *pending_});
    } else {
      code.push_back(fill(value));
    }
    code.push_back({Op::Return, {value}});
  }

  Function& function_;
  uint32_t original_;
  uint32_t twin_;
  bool is_twin_;
  std::vector<Site> sites_;
  Pending pending_;
  bool passes_bytes_ = false;  // The sites differ in which field they leave open.
  std::vector<Operand> state_;
};

}  // namespace

void make_loops(Module& module, Choice& choice) {
  for (uint32_t index = 0, count = module.functions.size(); index < count; ++index) {
    if (!choice.is_native[index]) continue;
    unshare_results(module.functions[index], index);
    find_liveness(module.functions[index]);
    const std::vector<Site> sites = find_sites(module.functions[index], index);
    if (sites.empty()) continue;
    unite_guesses(module.functions[index], sites);
    const auto twin = static_cast<uint32_t>(module.functions.size());
    module.functions.push_back(Function(module.functions[index]));
    choice.is_native.push_back(true);
    choice.is_fast.push_back(choice.is_fast[index]);
    Rewriter(module.functions[twin], index, twin, true).run();
    Rewriter(module.functions[index], index, twin, false).run();
  }
}

}  // namespace cedc::backend::flow

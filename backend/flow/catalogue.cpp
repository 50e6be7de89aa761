// Walks from the roots, so that only what the program can reach gets code.
#include "backend/flow/catalogue.h"

#include <algorithm>

namespace cedc::backend::flow {
namespace {

// Bytes that are equal exactly when two functions differ in name alone.
std::string fingerprint(const Function& function, size_t size) {
  std::string bytes;
  auto put = [&](auto... numbers) {
    for (int64_t number : {static_cast<int64_t>(numbers)...}) {
      bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
    }
  };
  put(size, function.is_thunk, function.params.size());
  for (const Block& block : function.blocks) {
    put(block.params.size(), block.code.size());
    for (Reg param : block.params) put(param);
    for (const Instruction& it : block.code) {
      put(it.op, it.index, it.rep, it.result, it.prim, it.count, it.site, it.counts, it.bail);
      put(it.operands.size(), it.targets.size());
      for (const Operand& operand : it.operands) put(operand.kind, operand.value);
      for (const Target& target : it.targets) put(target.block, target.info);
    }
  }
  return bytes;
}

// The static value that a constant's code does nothing but return.
std::optional<Operand> returned_at_once(const Function& function) {
  const Instruction& first = function.blocks[0].code[0];
  if (first.op != Op::Return || first.operands[0].is_register()) return std::nullopt;
  return first.operands[0];
}

}  // namespace

Module Catalogue::finish(const ir::Program& program, const std::vector<Entry>& entries) {
  for (const ir::Global* root : program.roots) module_.roots.push_back(value_of(*root));
  for (const Entry& entry : entries) {
    module_.entries.push_back(
        add_function(flatten_entry(*this, *program.roots[entry.root], entry)));
  }
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
  for (size_t i = 0; i < waiting_.size(); ++i) {
    const ir::Global& global = *waiting_[i];
    Function function = flatten_global(*this, global);
    module_.functions[globals_[global.id].function] = std::move(function);
  }
  return std::move(module_);
}

uint32_t Catalogue::add_function(Function function) {
  module_.functions.push_back(std::move(function));
  return module_.functions.size() - 1;
}

uint32_t Catalogue::function_of(const ir::Global& global) {
  Known& known = globals_[global.id];
  if (known.function == kNone) {
    known.function = add_function({});
    waiting_.push_back(&global);
  }
  return known.function;
}

Operand Catalogue::constant_thunk(const ir::Global& global) {
  globals_[global.id].function = add_function({});
  module_.infos.push_back({globals_[global.id].function, 0, 1});
  return add_static({Static::Kind::Constant, static_cast<uint32_t>(module_.infos.size() - 1)});
}

Operand Catalogue::value_of(const ir::Global& global) {
  Known& known = globals_[global.id];
  if (known.value) return *known.value;
  if (ir::arity(global) > 0) {
    known.value = add_static({Static::Kind::Closure, partial_info(global, 0)});
  } else if (known.is_open) {
    known.value = constant_thunk(global);
  } else {
    known.is_open = true;
    Function code = flatten_global(*this, global);
    if (!known.value) known.value = returned_at_once(code);
    if (!known.value) known.value = constant_thunk(global);
    if (known.function != kNone) module_.functions[known.function] = std::move(code);
  }
  return *known.value;
}

uint32_t Catalogue::partial_info(const ir::Global& global, size_t held) {
  if (auto found = partials_.find({global.id, held}); found != partials_.end()) {
    return found->second;
  }
  auto params = ir::cast<ir::Lam>(global.body).params;
  const bool needs_no_wrapper =
      held == 0 && params.size() <= CED_REGISTER_ARGUMENTS &&
      std::ranges::all_of(params, [](const ir::Var* var) { return var->rep == ir::Rep::Lazy; });
  const uint32_t code =
      needs_no_wrapper ? function_of(global) : add_function(flatten_partial(*this, global, held));
  const size_t arity = std::min<size_t>(params.size() - held, CED_REGISTER_ARGUMENTS);
  module_.infos.push_back({code, static_cast<uint32_t>(arity), static_cast<uint32_t>(held)});
  return partials_[{global.id, held}] = module_.infos.size() - 1;
}

uint32_t Catalogue::add_info(Function code, size_t size, size_t selects) {
  if (!shares_code_) anonymous_.clear();
  auto [place, is_new] = anonymous_.try_emplace(fingerprint(code, size), module_.infos.size());
  if (is_new) {
    const auto arity = static_cast<uint32_t>(code.params.size());
    module_.infos.push_back({add_function(std::move(code)), arity, static_cast<uint32_t>(size),
                             static_cast<uint32_t>(selects)});
  }
  return place->second;
}

Operand Catalogue::add_static(Static object) {
  module_.statics.push_back(std::move(object));
  return {Operand::Kind::Static, static_cast<int64_t>(module_.statics.size() - 1)};
}

ir::Rep Catalogue::rep_of(Operand operand) const {
  if (operand.kind == Operand::Kind::Immediate) return ir::Rep::Immediate;
  const bool is_thunk = module_.statics[operand.value].kind == Static::Kind::Constant;
  return is_thunk ? ir::Rep::Lazy : ir::Rep::Value;
}

Module flatten(const ir::Program& program, const std::vector<Entry>& entries, bool shares_code) {
  return Catalogue(program, shares_code).finish(program, entries);
}

}  // namespace cedc::backend::flow

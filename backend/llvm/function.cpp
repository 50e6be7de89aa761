// A function starts in its fast version, and so does each turn of its loop.
#include "backend/llvm/function.h"

#include <algorithm>

#include "backend/llvm/fast_version.h"
#include "backend/llvm/general.h"

namespace cedc::backend {
namespace {

// The frames of a function with up to this many variables fit in the stack's margin.
constexpr size_t kSmallFunction = 1024;

}  // namespace

void emit_function(const Context& context, uint32_t index, bool has_fast_version) {
  Builder& b = context.builder;
  const flow::Function& function = context.module.functions[index];
  Entered entered = b.define(context.symbols.function(index));
  b.describe(function);
  for (int64_t i = 0; entered.params.size() <= function.params.size(); ++i) {
    entered.params.push_back(b.load(entered.machine.stack, i * kWord));
  }
  entered.params.resize(function.params.size() + 1);

  size_t size = function.register_count;
  for (const flow::Block& block : function.blocks) {
    for (const flow::Instruction& it : block.code) size = std::max(size, it.operands.size());
  }
  std::optional<LoopHead> loop;
  if (flow::has_loop(function, index)) loop.emplace(b, entered);
  Frame frame = frame_on_entry(context, function, entered);
  if (size > kSmallFunction) frame.check_stack(3 * size * kWord);

  GeneralEmitter general(context, index, loop ? &*loop : nullptr);
  if (has_fast_version) {
    emit_fast_version(context, index, std::move(frame), general);
  } else {
    general.arrive(0, 0, {b.here(), std::move(frame)});
  }
  general.emit();
}

}  // namespace cedc::backend

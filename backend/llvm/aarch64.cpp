// All that the code generator knows of AArch64. runtime/aarch64.c is its counterpart.
#include <llvm-c/Target.h>

#include "backend/llvm/processor.h"
#include "runtime/layout.h"

namespace cedc::backend {
namespace {

// If LLVM was built without it, looking for the triple fails later.
void register_aarch64() {
#if defined(CEDC_LLVM_HAS_AArch64)
  LLVMInitializeAArch64TargetInfo();
  LLVMInitializeAArch64Target();
  LLVMInitializeAArch64TargetMC();
  LLVMInitializeAArch64AsmPrinter();
#endif
}

}  // namespace

static_assert(CED_REGISTER_ARGUMENTS + 1 == 9, "the closure and the arguments fill x20 to x28");

const Processor kArm64Processor = {
    .triple = "aarch64-unknown-linux-gnu",
    .register_with_llvm = register_aarch64,
    .stack_pointer = "sp",
    .stack_alignment = 16,
    .params = 12,
    .heap_param = 10,  // In x1 and x2, which leaves x0 for the callee of a guess.
    .guess_caller = "ced_call_guess",
    // LLVM has no other way here to keep an entry from saving again what ced_enter has saved.
    .enters_by_preserve_none = true,
    // LLVM 19's FastISel passes the arguments of a preserve_none call as C does.
    .may_select_hastily = false,
};

}  // namespace cedc::backend

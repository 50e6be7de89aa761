// All that the code generator knows of x86-64. runtime/x86_64.c is its counterpart.
#include <llvm-c/Target.h>

#include "backend/llvm/processor.h"
#include "runtime/layout.h"

namespace cedc::backend {
namespace {

// If LLVM was built without it, looking for the triple fails later.
void register_x86_64() {
#if defined(CEDC_LLVM_HAS_X86)
  LLVMInitializeX86TargetInfo();
  LLVMInitializeX86Target();
  LLVMInitializeX86TargetMC();
  LLVMInitializeX86AsmPrinter();
#endif
}

}  // namespace

const Processor kAmd64Processor = {
    .triple = "x86_64-pc-linux-gnu",
    .register_with_llvm = register_x86_64,
    .stack_pointer = "rsp",
    .stack_alignment = sizeof(ced_word),  // So most frames are a return address and no more.
    .params = CED_REGISTER_ARGUMENTS + 3,
    .heap_param = 6,  // In rdx and rcx.
    .guess_caller = nullptr,
    .enters_by_preserve_none = false,
    .may_select_hastily = true,
};

}  // namespace cedc::backend

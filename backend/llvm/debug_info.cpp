// The optimiser keeps no record of what it has inlined, but code keeps its span. So code from
// another definition is described as a call of that definition, inlined at the last line of the
// function's own.
#include "backend/llvm/debug_info.h"

#include <llvm/IR/Module.h>

namespace cedc::backend {
namespace {

// Valgrind 3.19 cannot read LLVM's version 5.
constexpr unsigned kDwarfVersion = 4;

Span first_span(const flow::Function& function) {
  if (function.span.valid()) return function.span;
  for (const flow::Instruction& it : function.blocks[0].code) {
    if (it.span.valid()) return it.span;
  }
  return {};
}

}  // namespace

DebugInfo::DebugInfo(llvm::Module& module, const Sources& sources, bool is_optimized)
    : sources_(sources), is_optimized_(is_optimized), builder_(module) {
  module.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
  module.addModuleFlag(llvm::Module::Max, "Dwarf Version", kDwarfVersion);
  // DWARF has no code for Cedille, and as C its names are taken as they are.
  unit_ = builder_.createCompileUnit(llvm::dwarf::DW_LANG_C99,
                                     builder_.createFile(module.getName(), sources.folder), "cedc",
                                     is_optimized, "", 0);
}

DebugInfo::~DebugInfo() { builder_.finalize(); }

llvm::DISubprogram* DebugInfo::subprogram(std::string_view name, std::string_view path,
                                          uint32_t line) {
  llvm::DIFile* file = builder_.createFile(path, path.starts_with('/') ? "" : sources_.folder);
  return builder_.createFunction(
      unit_, name, "", file, line, builder_.createSubroutineType(builder_.getOrCreateTypeArray({})),
      line, llvm::DINode::FlagZero, llvm::DISubprogram::toSPFlags(true, true, is_optimized_));
}

void DebugInfo::enter(llvm::Function& code, const flow::Function& function) {
  const Span span = first_span(function);
  start_ = nullptr;
  if (!span.valid()) return;
  home_ = sources_.locate(span);
  code.setSubprogram(subprogram(function.name, home_.path, home_.line));
  start_ = caller_ =
      llvm::DILocation::get(code.getContext(), home_.line, home_.column, code.getSubprogram());
}

llvm::DILocation* DebugInfo::location(Span span) {
  if (start_ == nullptr || !span.valid()) return start_;
  const Place place = sources_.locate(span);
  llvm::LLVMContext& context = start_->getContext();
  if (place.path == home_.path && place.definition_line == home_.definition_line) {
    return caller_ = llvm::DILocation::get(context, place.line, place.column, start_->getScope());
  }
  llvm::DISubprogram*& callee = inlined_[{place.definition, place.path, place.definition_line}];
  if (callee == nullptr) callee = subprogram(place.definition, place.path, place.definition_line);
  return llvm::DILocation::get(context, place.line, place.column, callee, caller_);
}

}  // namespace cedc::backend

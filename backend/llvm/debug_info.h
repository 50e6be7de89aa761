// DWARF for `-g`: a name for each function, and a source line for each instruction.
#pragma once

#include <llvm/IR/DIBuilder.h>

#include <map>

#include "backend/backend.h"
#include "backend/flow/graph.h"

namespace cedc::backend {

class DebugInfo {
 public:
  DebugInfo(llvm::Module& module, const Sources& sources, bool is_optimized);
  ~DebugInfo();
  DebugInfo(const DebugInfo&) = delete;
  DebugInfo& operator=(const DebugInfo&) = delete;

  // Starts on a function. One that no source stands for gets no description.
  void enter(llvm::Function& code, const flow::Function& function);
  // For an instruction of that function, and for an empty span the function's own line.
  llvm::DILocation* location(Span span);

 private:
  llvm::DISubprogram* subprogram(std::string_view name, std::string_view path, uint32_t line);

  const Sources& sources_;
  bool is_optimized_;
  llvm::DIBuilder builder_;
  llvm::DICompileUnit* unit_ = nullptr;
  std::map<std::tuple<std::string_view, std::string_view, uint32_t>, llvm::DISubprogram*> inlined_;

  Place home_;                          // Of the current function,
  llvm::DILocation* start_ = nullptr;   // and the same as a location.
  llvm::DILocation* caller_ = nullptr;  // The last location in its own definition.
};

}  // namespace cedc::backend

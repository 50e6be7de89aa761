// The pipeline is short. The optimiser has already inlined and specialised, so what is left for
// LLVM is to tidy tag arithmetic and branches, choose instructions and allocate registers.
#include "backend/llvm/target.h"

#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Analysis/TargetTransformInfo.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/Error.h>
#include <llvm/Target/TargetMachine.h>

#include <array>
#include <mutex>

#include "backend/llvm/processor.h"

namespace cedc::backend {
namespace {

constexpr const char* kPasses =
    "function(mem2reg,early-cse,instcombine<no-verify-fixpoint>,simplifycfg<switch-to-lookup>)";

// A few comparisons are predicted better than an indirect jump. No register survives a call, so a
// constant that is hoisted out of a loop is made again after each one, and the counters that
// strength reduction adds are saved and restored.
constexpr std::array kTuning = {"cedc", "-min-jump-table-entries=17", "-disable-machine-licm",
                                "-disable-lsr"};

std::unique_ptr<llvm::TargetMachine> machine_for(const Options& options, std::string& error) {
  const Processor& processor = processor_of(options.target);
  processor.register_with_llvm();
  static std::once_flag tuned;
  std::call_once(tuned, [] { llvm::cl::ParseCommandLineOptions(kTuning.size(), kTuning.data()); });
  const llvm::Target* target = llvm::TargetRegistry::lookupTarget(processor.triple, error);
  if (target == nullptr) return nullptr;
  using Level = llvm::CodeGenOptLevel;
  const Level least = processor.may_select_hastily ? Level::None : Level::Less;
  // The baseline processor, so that the output neither depends on this machine nor needs its like.
  return std::unique_ptr<llvm::TargetMachine>(
      target->createTargetMachine(processor.triple, "", "", {}, llvm::Reloc::PIC_, std::nullopt,
                                  options.optimize ? Level::Default : least));
}

void optimise(llvm::Module& module, llvm::TargetMachine& machine) {
  LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
  llvm::cantFail(llvm::unwrap(LLVMRunPasses(
      llvm::wrap(&module), kPasses, reinterpret_cast<LLVMTargetMachineRef>(&machine), options)));
  LLVMDisposePassBuilderOptions(options);
}

}  // namespace

Output compile_module(const Options& options, const std::function<void(llvm::Module&)>& fill) {
  Output output;
  const auto machine = machine_for(options, output.error);
  if (machine == nullptr) return output;
  llvm::LLVMContext context;
  llvm::Module module("cedille", context);
  module.setTargetTriple(machine->getTargetTriple().str());
  module.setDataLayout(machine->createDataLayout());
  module.setPICLevel(llvm::PICLevel::BigPIC);
  fill(module);
  llvm::raw_string_ostream faults(output.error);
  if (options.verify && llvm::verifyModule(module, &faults)) return output;

  if (options.optimize) optimise(module, *machine);

  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  llvm::legacy::PassManager passes;
  passes.add(llvm::createTargetTransformInfoWrapperPass(machine->getTargetIRAnalysis()));
  if (options.format != Format::Llvm) {
    machine->addPassesToEmitFile(passes, stream, nullptr,
                                 options.format == Format::Object
                                     ? llvm::CodeGenFileType::ObjectFile
                                     : llvm::CodeGenFileType::AssemblyFile);
  }
  passes.run(module);
  if (options.format == Format::Llvm) module.print(stream, nullptr);
  output.bytes = bytes.str();
  return output;
}

}  // namespace cedc::backend

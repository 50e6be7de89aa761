// Builder on top of llvm::IRBuilder.
#include "backend/llvm/builder.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>

#include "backend/llvm/debug_info.h"
#include "backend/llvm/processor.h"
#include "runtime/layout.h"

namespace cedc::backend {
namespace {

constexpr unsigned kAlignmentInC = 16;

// A symbol that assemblers and linkers take literally, and that no C name can clash with.
std::string symbol(std::string_view name) {
  std::string result = "ced.";
  for (const char c : name.substr(0, 200)) {
    const bool awkward = static_cast<unsigned char>(c) <= ' ' || c == '"' || c == '\\' || c == '@';
    result += awkward ? '_' : c;
  }
  return result;
}

// What an address was made from, if it is that of a global.
llvm::Value* global_at(Value address) {
  auto* cast = llvm::dyn_cast<llvm::PtrToIntOperator>(address);
  return cast != nullptr ? cast->getPointerOperand() : nullptr;
}

}  // namespace

struct Builder::Parts {
  Parts(llvm::Module& module, const Processor& processor)
      : module(module),
        processor(processor),
        ir(module.getContext()),
        word(ir.getInt64Ty()),
        signature(llvm::FunctionType::get(llvm::StructType::get(word, word, word),
                                          std::vector<llvm::Type*>(processor.params, word),
                                          false)) {}

  llvm::Function* function() const { return ir.GetInsertBlock()->getParent(); }
  Value address(llvm::Constant* global) const {
    return llvm::ConstantExpr::getPtrToInt(global, word);
  }
  llvm::Value* pointer(Value address, int64_t bytes = 0) {
    llvm::Value* base = global_at(address);
    if (base == nullptr) base = ir.CreateIntToPtr(address, ir.getPtrTy());
    return bytes == 0 ? base : ir.CreatePtrAdd(base, ir.getInt64(bytes));
  }
  llvm::FunctionType* c_signature(size_t params) const {
    return llvm::FunctionType::get(word, std::vector<llvm::Type*>(params, word), false);
  }
  llvm::FunctionType* unobtrusive_signature() {
    return llvm::FunctionType::get(ir.getVoidTy(), {word, word}, false);
  }
  Returned results(Value all) {
    return {ir.CreateExtractValue(all, 0),
            {ir.CreateExtractValue(all, 1), ir.CreateExtractValue(all, 2)}};
  }
  llvm::Function* new_function(llvm::FunctionType* type, const std::string& name, bool exported) {
    auto* function = llvm::Function::Create(
        type, exported ? llvm::Function::ExternalLinkage : llvm::Function::InternalLinkage, name,
        module);
    function->setDoesNotThrow();
    function->setUWTableKind(llvm::UWTableKind::Async);  // For backtraces in gdb and perf.
    // Only for a function with a profile does LLVM move unlikely blocks out of their loops.
    function->setEntryCount(1);
    return function;
  }
  llvm::GlobalVariable* new_data(llvm::Type* type, std::string_view name) {
    auto* global = new llvm::GlobalVariable(
        module, type, true,
        name.empty() ? llvm::Function::PrivateLinkage : llvm::Function::ExternalLinkage, nullptr,
        name);
    global->setAlignment(llvm::Align(sizeof(ced_word)));
    return global;
  }
  llvm::CallInst* call(Value function, Machine machine, const Values& arguments) {
    llvm::SmallVector<llvm::Value*, 16> all(arguments.begin(), arguments.end());
    all.resize(processor.params - 2);
    std::replace(all.begin(), all.end(), Value{}, Value{llvm::PoisonValue::get(word)});
    all.insert(all.begin() + processor.heap_param, {machine.heap, machine.stack});
    llvm::CallInst* call = ir.CreateCall(signature, pointer(function), all);
    call->setCallingConv(llvm::CallingConv::PreserveNone);
    return call;
  }

  llvm::Module& module;
  const Processor& processor;
  llvm::IRBuilder<> ir;
  llvm::IntegerType* word;
  llvm::FunctionType* signature;
  std::optional<DebugInfo> debug_info;
};

Builder::Builder(llvm::Module& module, const Options& options)
    : parts_(std::make_unique<Parts>(module, processor_of(options.target))) {
  if (options.sources) parts_->debug_info.emplace(module, *options.sources, options.optimize);
  module.setOverrideStackAlignment(parts_->processor.stack_alignment);
}
Builder::~Builder() = default;

Value Builder::declare(std::string_view name) {
  llvm::Function* function = parts_->new_function(parts_->signature, symbol(name), false);
  function->setCallingConv(llvm::CallingConv::PreserveNone);
  return parts_->address(function);
}

Value Builder::declare_c(std::string_view name, size_t params) {
  return parts_->address(
      parts_->new_function(parts_->c_signature(params), std::string(name), true));
}

Value Builder::declare_entry(std::string_view name) {
  llvm::Function* function = parts_->new_function(parts_->c_signature(2), symbol(name), false);
  if (parts_->processor.enters_by_preserve_none) {
    function->setCallingConv(llvm::CallingConv::PreserveNone);
  } else {
    function->addFnAttr("no_callee_saved_registers");
  }
  function->addFnAttr("frame-pointer", "all");
  return parts_->address(function);
}

Value Builder::declare_unobtrusive(std::string_view name) {
  llvm::Function* function =
      parts_->new_function(parts_->unobtrusive_signature(), symbol(name), false);
  function->setCallingConv(llvm::CallingConv::PreserveMost);
  return parts_->address(function);
}

Entered Builder::define(Value address) {
  auto* function = llvm::cast<llvm::Function>(global_at(address));
  go_to(llvm::BasicBlock::Create(function->getContext(), "", function));
  parts_->ir.SetCurrentDebugLocation({});
  Entered entered;
  for (llvm::Argument& argument : function->args()) entered.params.push_back(&argument);
  if (function->getFunctionType() == parts_->signature) {
    const auto pointers = entered.params.begin() + parts_->processor.heap_param;
    entered.machine = {pointers[0], pointers[1]};
    entered.params.erase(pointers, pointers + 2);
    entered.params.resize(CED_REGISTER_ARGUMENTS + 1);
  }
  return entered;
}

void Builder::describe(const flow::Function& function) {
  if (parts_->debug_info) parts_->debug_info->enter(*parts_->function(), function);
  at({});
}

void Builder::at(Span span) {
  if (parts_->debug_info) parts_->ir.SetCurrentDebugLocation(parts_->debug_info->location(span));
}

Value Builder::declare_data(size_t words, std::string_view exported_name) {
  return parts_->address(
      parts_->new_data(llvm::ArrayType::get(parts_->word, words), exported_name));
}

void Builder::define_data(Value data, const Values& words) {
  std::vector<llvm::Constant*> constants;
  constants.reserve(words.size());
  for (Value word : words) constants.push_back(llvm::cast<llvm::Constant>(word));
  llvm::cast<llvm::GlobalVariable>(global_at(data))
      ->setInitializer(
          llvm::ConstantArray::get(llvm::ArrayType::get(parts_->word, words.size()), constants));
}

Value Builder::data(const Values& words, std::string_view exported_name) {
  Value address = declare_data(words.size(), exported_name);
  define_data(address, words);
  return address;
}

Value Builder::text(std::string_view bytes) {
  llvm::Constant* contents = llvm::ConstantDataArray::getString(parts_->ir.getContext(), bytes);
  llvm::GlobalVariable* global = parts_->new_data(contents->getType(), {});
  global->setInitializer(contents);
  return parts_->address(global);
}

Value Builder::word(int64_t number) { return parts_->ir.getInt64(number); }
bool Builder::is_constant(Value value) { return llvm::isa<llvm::Constant>(value); }

bool Builder::is_positive(Value value) {
  const auto* number = llvm::dyn_cast<llvm::ConstantInt>(value);
  return number != nullptr && number->getValue().isStrictlyPositive();
}

Value Builder::binary(Binary op, Value left, Value right) {
  using I = llvm::Instruction;
  static constexpr I::BinaryOps kOps[] = {I::Add, I::Sub, I::Mul, I::UDiv, I::URem, I::And,
                                          I::Or,  I::Xor, I::Shl, I::AShr, I::LShr};
  return parts_->ir.CreateBinOp(kOps[static_cast<size_t>(op)], left, right);
}

Value Builder::offset(Value address, int64_t bytes) {
  if (bytes == 0) return address;
  if (!is_constant(address) || global_at(address) == nullptr)
    return binary(Binary::Add, address, bytes);
  return parts_->address(llvm::cast<llvm::Constant>(parts_->pointer(address, bytes)));
}

std::pair<Value, Value> Builder::checked(Binary op, Value left, Value right) {
  Value both = parts_->ir.CreateBinaryIntrinsic(
      op == Binary::Add ? llvm::Intrinsic::sadd_with_overflow : llvm::Intrinsic::smul_with_overflow,
      left, right);
  Value result = parts_->ir.CreateExtractValue(both, 0);
  return {result, parts_->ir.CreateExtractValue(both, 1)};
}

Value Builder::compare(Compare op, Value left, Value right) {
  using C = llvm::CmpInst;
  static constexpr C::Predicate kOps[] = {C::ICMP_EQ, C::ICMP_NE, C::ICMP_SLT, C::ICMP_ULT};
  return parts_->ir.CreateICmp(kOps[static_cast<size_t>(op)], left, right);
}

Value Builder::select(Value condition, Value yes, Value no) {
  return parts_->ir.CreateSelect(condition, yes, no);
}

Value Builder::native_stack() {
  llvm::LLVMContext& context = parts_->ir.getContext();
  auto* name =
      llvm::MDNode::get(context, llvm::MDString::get(context, parts_->processor.stack_pointer));
  return parts_->ir.CreateIntrinsic(llvm::Intrinsic::read_register, {parts_->word},
                                    {llvm::MetadataAsValue::get(context, name)});
}

Value Builder::native_array(size_t words) {
  return parts_->ir.CreatePtrToInt(parts_->ir.CreateAlloca(parts_->word, word(words)),
                                   parts_->word);
}

Value Builder::variable() {
  llvm::BasicBlock& entry = parts_->function()->getEntryBlock();
  return llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(parts_->word);
}
Value Builder::read(Value variable) { return parts_->ir.CreateLoad(parts_->word, variable); }
void Builder::write(Value variable, Value value) { parts_->ir.CreateStore(value, variable); }

void Builder::store_all(Value address, const Values& words) {
  for (size_t i = 0; i < words.size(); ++i) store(address, i * sizeof(ced_word), words[i]);
}

Value Builder::load(Value address, int64_t bytes, unsigned bits) {
  llvm::IRBuilder<>& ir = parts_->ir;
  return ir.CreateZExt(ir.CreateLoad(ir.getIntNTy(bits), parts_->pointer(address, bytes)),
                       parts_->word);
}

void Builder::store(Value address, int64_t bytes, Value value) {
  parts_->ir.CreateStore(value, parts_->pointer(address, bytes));
}

Label Builder::label() {
  return llvm::BasicBlock::Create(parts_->ir.getContext(), "", parts_->function());
}
Label Builder::here() const { return parts_->ir.GetInsertBlock(); }
void Builder::go_to(Label label) { parts_->ir.SetInsertPoint(label); }
void Builder::jump(Label label) { parts_->ir.CreateBr(label); }

void Builder::branch(Value condition, Label yes, Label no, Odds yes_odds, Odds no_odds) {
  llvm::MDNode* weights =
      llvm::MDBuilder(parts_->ir.getContext())
          .createBranchWeights(static_cast<uint32_t>(yes_odds), static_cast<uint32_t>(no_odds));
  parts_->ir.CreateCondBr(condition, yes, no, yes_odds != no_odds ? weights : nullptr);
}

Label Builder::unless(Value condition, bool holds, Odds odds) {
  Label other = label();
  require(condition, holds, other, odds);
  return other;
}

void Builder::require(Value condition, bool holds, Label otherwise, Odds odds) {
  Label next = label();
  holds ? branch(condition, next, otherwise, odds)
        : branch(condition, otherwise, next, Odds::Even, odds);
  go_to(next);
}

void Builder::dispatch(Value value, std::span<const std::pair<int64_t, Label>> cases,
                       Label otherwise, Odds odds) {
  std::vector<uint32_t> weights(cases.size() + 1, static_cast<uint32_t>(odds));
  weights[0] = 1;
  llvm::SwitchInst* choice = parts_->ir.CreateSwitch(
      value, otherwise, cases.size(),
      cases.empty() ? nullptr
                    : llvm::MDBuilder(parts_->ir.getContext()).createBranchWeights(weights));
  for (const auto& [key, label] : cases) choice->addCase(parts_->ir.getInt64(key), label);
}

Value Builder::phi(Value like) {
  return parts_->ir.CreatePHI(like != nullptr ? like->getType() : parts_->word, 2);
}
void Builder::add_incoming(Value phi, Value value, Label from) {
  llvm::cast<llvm::PHINode>(phi)->addIncoming(value, from);
}

Returned Builder::call(Value function, Machine machine, const Values& arguments) {
  return parts_->results(parts_->call(function, machine, arguments));
}

Returned Builder::call_abandonably(Value function, Machine machine, const Values& arguments) {
  llvm::CallInst* call = parts_->call(function, machine, arguments);
  if (const char* caller = parts_->processor.guess_caller) {
    call->setArgOperand(parts_->processor.heap_param - 1, function);
    call->setCalledFunction(parts_->module.getOrInsertFunction(caller, parts_->signature));
    call->getCalledFunction()->setCallingConv(llvm::CallingConv::PreserveNone);
  } else {
    call->addFnAttr(llvm::Attribute::get(call->getContext(), "no_callee_saved_registers"));
  }
  return parts_->results(call);
}

void Builder::call_unobtrusive(Value function, Machine machine) {
  parts_->ir
      .CreateCall(parts_->unobtrusive_signature(), parts_->pointer(function),
                  {machine.heap, machine.stack})
      ->setCallingConv(llvm::CallingConv::PreserveMost);
}

void Builder::tail_call(Value function, Machine machine, const Values& arguments) {
  llvm::CallInst* call = parts_->call(function, machine, arguments);
  call->setTailCallKind(llvm::CallInst::TCK_MustTail);
  parts_->ir.CreateRet(call);
}

void Builder::return_value(Value value, Machine machine) {
  Value results[] = {value, machine.heap, machine.stack};
  parts_->ir.CreateAggregateRet(results, std::size(results));
}

Value Builder::call_c(std::string_view name, const Values& arguments) {
  auto function = parts_->module.getOrInsertFunction(name, parts_->c_signature(arguments.size()));
  return call_c_at(parts_->address(llvm::cast<llvm::Constant>(function.getCallee())), arguments);
}

Value Builder::call_c_at(Value address, const Values& arguments) {
  if (parts_->processor.stack_alignment < kAlignmentInC) {
    parts_->function()->addFnAttr(llvm::Attribute::getWithStackAlignment(
        parts_->ir.getContext(), llvm::Align(kAlignmentInC)));
  }
  return parts_->ir.CreateCall(parts_->c_signature(arguments.size()), parts_->pointer(address),
                               arguments);
}

void Builder::return_c(Value value) {
  value != nullptr ? parts_->ir.CreateRet(value) : parts_->ir.CreateRetVoid();
}
void Builder::unreachable() { parts_->ir.CreateUnreachable(); }

}  // namespace cedc::backend

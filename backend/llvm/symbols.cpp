// Static data, laid out as runtime/layout.h says. It is all one array, since LLVM spends far more
// on a global than on a word: the infos, then the objects, then the bytecode's pool.
#include "backend/llvm/symbols.h"

#include "runtime/bytecode.h"

namespace cedc::backend {
namespace {

using flow::Static;

int tag_of(const Static& object) {
  if (object.kind == Static::Kind::Constant) return CED_TAG_THUNK;
  return object.kind == Static::Kind::Closure ? CED_TAG_CLOSURE : CED_TAG_CONSTRUCTOR;
}

}  // namespace

Symbols::Symbols(Builder& builder, Routines& routines, const flow::Module& module,
                 const flow::Bytecode& bytecode)
    : b_(builder) {
  for (uint32_t i = 0; i < module.functions.size(); ++i) {
    functions_.push_back(bytecode.has(i) ? routines.interpreter()
                                         : b_.declare(module.functions[i].name));
  }
  int64_t bytes = 0;
  for (const flow::Info& info : module.infos) {
    infos_.push_back(bytes);
    bytes += bytecode.has(info.function) ? sizeof(ced_bytecode_info) : sizeof(ced_info);
  }
  for (const Static& object : module.statics) {
    statics_.push_back(bytes + tag_of(object));
    bytes += (object.kind == Static::Kind::Constant ? 2 : 1 + object.fields.size()) * kWord;
  }
  data_ = b_.declare_data(bytes / kWord + bytecode.pool.size());

  Value code = nullptr;
  if (!bytecode.units.empty()) {
    code = b_.text({reinterpret_cast<const char*>(bytecode.units.data()),
                    bytecode.units.size() * sizeof(uint32_t)});
  }
  Values words;
  for (const flow::Info& info : module.infos) {
    for (Value word :
         info_words(b_, function(info.function), info.arity + info.selects, info.size)) {
      words.push_back(word);
    }
    if (!bytecode.has(info.function)) continue;
    words.push_back(b_.offset(code, bytecode.starts[info.function] * sizeof(uint32_t)));
    words.push_back(b_.offset(data_, bytes));
  }
  for (const Static& object : module.statics) append(object, words);
  for (const flow::Constant constant : bytecode.pool) words.push_back(resolve(constant, routines));
  b_.define_data(data_, words);
}

Value Symbols::constant(flow::Operand operand) const {
  return operand.kind == flow::Operand::Kind::Static ? b_.offset(data_, statics_[operand.value])
                                                     : immediate(b_, operand.value);
}

void Symbols::append(const Static& object, Values& words) {
  if (object.kind == Static::Kind::Constant) {
    words.push_back(b_.offset(data_, infos_[object.index] + CED_THUNK_CONSTANT));
    words.push_back(b_.word(constant_count_++ % CED_CONSTANT_CACHE_SIZE));
    return;
  }
  words.push_back(
      object.kind == Static::Kind::Closure
          ? info(object.index)
          : b_.word(ced_constructor_header(object.count, object.index, object.fields.size())));
  for (const flow::Operand field : object.fields) words.push_back(constant(field));
}

Value Symbols::resolve(flow::Constant constant, Routines& routines) const {
  using Kind = flow::Constant::Kind;
  switch (constant.kind) {
    case Kind::Word: return b_.word(constant.value);
    case Kind::Static: return b_.offset(data_, statics_[constant.value]);
    case Kind::Info: return info(constant.value);
    case Kind::Function: return function(constant.value);
    case Kind::Apply: return routines.apply(constant.value);
    case Kind::Force: return routines.force();
    case Kind::Reform: return routines.reform();
    case Kind::Compute: return routines.compute();
    case Kind::Guess: return routines.guess();
  }
  return nullptr;
}

}  // namespace cedc::backend

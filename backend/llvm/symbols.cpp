// Static data, laid out as runtime/layout.h says.
#include "backend/llvm/symbols.h"

#include "backend/llvm/routines.h"

namespace cedc::backend {

Symbols::Symbols(Builder& builder, const flow::Module& module) : b_(builder) {
  for (const flow::Function& code : module.functions) functions_.push_back(b_.declare(code.name));
  for (const flow::Info& info : module.infos) {
    infos_.push_back(b_.data(info_words(b_, function(info.function), info.arity, info.size)));
  }
  for (const flow::Static& object : module.statics) statics_.push_back(define(object));
}

Value Symbols::constant(flow::Operand operand) const {
  return operand.kind == flow::Operand::Kind::Static ? statics_[operand.value]
                                                     : immediate(b_, operand.value);
}

Value Symbols::define(const flow::Static& object) {
  if (object.kind == flow::Static::Kind::Constant) {
    return b_.data({b_.offset(info(object.index), CED_THUNK_CONSTANT),
                    b_.word(constant_count_++ % CED_CONSTANT_CACHE_SIZE)});
  }
  const bool is_closure = object.kind == flow::Static::Kind::Closure;
  Values words = {is_closure ? info(object.index)
                             : b_.word(ced_constructor_header(object.index, object.fields.size()))};
  for (const flow::Operand field : object.fields) words.push_back(constant(field));
  return b_.offset(b_.data(words), is_closure ? CED_TAG_CLOSURE : CED_TAG_CONSTRUCTOR);
}

}  // namespace cedc::backend

// Writes a signature for the runtime. runtime/text/signature.h gives the format.
#include "backend/signature.h"

#include "runtime/text/signature.h"

namespace cedc::backend {
namespace {

using namespace interface;

static_assert(static_cast<int>(Shape::kData) == CED_SHAPE_DATA &&
              static_cast<int>(Shape::kNumber) == CED_SHAPE_NUMBER &&
              static_cast<int>(Shape::kList) == CED_SHAPE_LIST);

void put(std::string& data, const std::string& word) { (data += word) += '\0'; }
void put(std::string& data, size_t number) { put(data, std::to_string(number)); }

void put(std::string& data, const Slot& slot) {
  put(data, slot.type);
  put(data, slot.name);
}

void put(std::string& data, const ValueType& type) {
  put(data, static_cast<size_t>(type.shape));
  put(data, type.name);
  put(data, type.constructors.size());
  for (const Constructor& constructor : type.constructors) {
    put(data, constructor.name);
    put(data, constructor.fields.size());
    for (const TypeIndex field : constructor.fields) put(data, field);
  }
}

}  // namespace

std::string serialize(const Signature& signature, bool bytes) {
  std::string data;
  put(data, signature.is_action ? CED_MODE_ACTION : bytes ? CED_MODE_BYTES : CED_MODE_TEXT);
  put(data, signature.types.size());
  for (const ValueType& type : signature.types) put(data, type);
  put(data, signature.arguments.size());
  for (const Slot& argument : signature.arguments) put(data, argument);
  put(data, signature.result);
  return data;
}

}  // namespace cedc::backend

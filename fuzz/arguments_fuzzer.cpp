// Any argument of an executable is read or refused with a place, and what is read prints as text
// that reads back the same.
#include <algorithm>
#include <optional>
#include <string>

#include "fuzz/require.h"
#include "runtime/text/text.h"
extern "C" {
#include "runtime/text/usage.h"
}

namespace cedc::fuzz {
namespace {

// In the format of runtime/text/signature.h, with spaces for the zero bytes. It has both orders of
// constructors for numbers and lists, types that nest, one shaped like a number, and an empty one.
constexpr const char* kSignature =
    "0 9 "
    "1 Nat 2 zero 0 succ 1 0 "
    "1 Tan 2 more 1 1 none 0 "
    "2 List 2 nil 0 cons 2 1 2 "
    "2 Lists 2 cons 2 2 3 nil 0 "
    "0 Tree 2 leaf 0 node 3 4 0 4 "
    "0 Rose 4 né 0 one 1 4 many 1 6 wrap 1 5 "
    "2 Roses 2 nil 0 cons 2 5 6 "
    "0 Option 2 nothing 0 just 1 0 "
    "0 Empty 0 "
    "0 0 Nat ";

ced_signature load_signature() {
  static std::string words = kSignature;
  std::ranges::replace(words, ' ', '\0');
  ced_signature signature;
  require(ced_signature_load(&signature, words.c_str()), "the signature loads");
  return signature;
}

std::optional<std::string> read_and_print(const ced_signature& signature, size_t type,
                                          const std::string& text) {
  static ced_runtime* const rt = ced_runtime_new(nullptr);
  static FILE* const nowhere = std::fopen("/dev/null", "w");
  static ced_sink sink;  // Its buffer holds the longest text that an input can give.

  ced_read_error error;
  const ced_status status = ced_read_value(rt, &signature, type, text.c_str(), &error);
  if (status != CED_OK) {
    require(status == CED_BAD_ARGUMENT && error.offset <= text.size(), "a refusal has a place");
    ced_print_read_error(nowhere, "program", 0, text.c_str(), &error);
    return std::nullopt;
  }
  sink.size = 0;
  require(ced_print_value(rt, &signature, type, ced_pop(rt), &sink) == CED_OK, "a value prints");
  return std::string(sink.buffer, sink.size);
}

}  // namespace
}  // namespace cedc::fuzz

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace cedc::fuzz;
  static const ced_signature signature = load_signature();
  if (size > sizeof(ced_sink::buffer) / 4) return -1;
  for (size_t type = 0; type < signature.type_count; ++type) {
    const std::optional<std::string> printed = read_and_print(signature, type, {data, data + size});
    require(!printed || read_and_print(signature, type, *printed) == printed,
            "printed text reads back");
  }
  return 0;
}

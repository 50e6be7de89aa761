// The second checker gives a verdict on any text, with a place inside it, and accepts no proof of
// `∀ X : ★. X`.
#include <algorithm>
#include <string>

#include "fuzz/require.h"
#include "verify/verify.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace cedc;
  constexpr verify::Limits kLimits{.steps = 20'000, .memory_bytes = size_t{32} << 20};
  const std::string text(data, data + size);
  const verify::Verdict verdict = verify::check(text, kLimits);
  if (verdict.outcome == verify::Verdict::kAccepted) {
    const std::string boom = text + "\n_ : ∀ X : ★. X = boom.";
    fuzz::require(verify::check(boom, kLimits).outcome != verify::Verdict::kAccepted,
                  "falsehood has no proof");
  } else {
    const auto lines = static_cast<size_t>(std::ranges::count(text, '\n')) + 1;
    fuzz::require(verdict.line >= 1 && verdict.line <= lines && !verdict.reason.empty(),
                  "a fault has a place and a reason");
  }
  return 0;
}

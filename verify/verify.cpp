// Reads and checks one command at a time, and stops at the first fault.
#include "verify/verify.h"

#include <algorithm>
#include <new>

#include "verify/parser.h"
#include "verify/rules.h"

namespace cedc::verify {
namespace {

Verdict fault(Verdict::Outcome outcome, std::string_view before, const Command& command,
              std::string reason) {
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  return {outcome, static_cast<size_t>(std::ranges::count(before, '\n')) + 1,
          static_cast<size_t>(std::ranges::count_if(line, starts_character)) + 1,
          std::string(command.name), std::move(reason)};
}

}  // namespace

Verdict check(std::string_view text, const Limits& limits) {
  Budget budget(limits);
  Command command;
  try {
    Parser parser(text, budget);
    Rules rules(budget);
    parser.header();
    for (; parser.command(command); budget.refill()) rules.command(command);
    return {};
  } catch (const Refusal& refusal) {
    return fault(Verdict::kRefused, text.substr(0, refusal.offset), command, refusal.reason);
  } catch (const Exhausted& exhausted) {
    return fault(Verdict::kOutOfFuel, text.substr(0, command.offset), command, exhausted.reason);
  } catch (const std::bad_alloc&) {
    return fault(Verdict::kOutOfFuel, text.substr(0, command.offset), command, "out of memory");
  }
}

}  // namespace cedc::verify

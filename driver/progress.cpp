// The line is drawn with wrapping turned off, so that one carriage return always erases it.
#include "driver/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "frontend/syntax/unicode.h"
#include "support/os/output.h"

namespace cedc::driver {
namespace {

using Clock = std::chrono::steady_clock;

bool is_capable_terminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

Progress::Progress()
    : enabled_(is_capable_terminal()), next_(Clock::now() + std::chrono::seconds(1)) {}

void Progress::show(std::string_view activity, std::string_view subject) {
  if (!enabled_ || Clock::now() < next_) return;
  next_ = Clock::now() + std::chrono::milliseconds(100);
  visible_ = true;
  write_all(STDERR_FILENO,
            fmt::format("\r\x1b[K\x1b[?7l{} {}\x1b[?7h", unicode::escape_unprintable(activity),
                        unicode::escape_unprintable(subject)));
}

void Progress::clear() {
  if (visible_) write_all(STDERR_FILENO, "\r\x1b[K");
  visible_ = false;
}

}  // namespace cedc::driver

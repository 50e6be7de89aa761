// The handler only notes the signal, so that cleaning up can be left to ordinary destructors.
#include "support/os/interrupt.h"

#include <array>
#include <cerrno>
#include <csignal>

#include "support/os/system_error.h"

namespace cedc {
namespace {

constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

int depth = 0;
std::array<struct sigaction, kSignals.size()> previous;
volatile std::sig_atomic_t waiting = 0;
volatile std::sig_atomic_t tool_group = 0;

// The tool's files are all in a folder that is about to be removed, so it need not clean up.
void stop_tool() {
  if (tool_group != 0) kill(-tool_group, SIGKILL);
}

void note(int signal) {
  const int saved = errno;
  waiting = signal;
  stop_tool();
  errno = saved;
}

}  // namespace

DeferredInterrupt::DeferredInterrupt() {
  if (depth++ > 0) return;
  struct sigaction action{};
  action.sa_handler = note;
  for (size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], nullptr, &previous[i]);
    if (previous[i].sa_handler != SIG_IGN) sigaction(kSignals[i], &action, nullptr);
  }
}

DeferredInterrupt::~DeferredInterrupt() {
  if (--depth > 0) return;
  for (size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &previous[i], nullptr);
  const int signal = waiting;
  waiting = 0;
  if (signal != 0) std::raise(signal);
}

void DeferredInterrupt::check() {
  if (waiting != 0) throw SystemError("interrupted");
}

void DeferredInterrupt::forward_to(pid_t group) {
  tool_group = group;
  if (waiting != 0) stop_tool();
}

}  // namespace cedc

// Runs the subcommand that the command line names, and turns whatever ends it into an exit status.
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <exception>
#include <new>

#include "driver/command_line.h"
#include "frontend/kernel/fuel.h"
#include "frontend/syntax/unicode.h"
#include "support/os/output.h"
#include "support/os/system_error.h"
#include "support/stack.h"

namespace cedc::driver {
namespace {

void report_crash(int /*signal*/) {
  write_all(STDERR_FILENO,
            "cedc: internal error: it crashed. Please report this, with the input\n");
  _exit(kWrongCall);
}

void set_up_signals() {
  // Both then show as a failed write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // A parent that ignores this one hands that on, and the linker's status would be lost.
  std::signal(SIGCHLD, SIG_DFL);

  static std::array<char, 1 << 16> handler_stack;
  const stack_t stack{.ss_sp = handler_stack.data(), .ss_size = handler_stack.size()};
  struct sigaction action{};
  action.sa_handler = report_crash;
  action.sa_flags = SA_ONSTACK;
  // A sanitizer that has a handler there gives the better report.
  struct sigaction existing{};
  sigaction(SIGSEGV, nullptr, &existing);
  if (existing.sa_handler != SIG_DFL || sigaltstack(&stack, nullptr) != 0) return;
  for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT}) {
    sigaction(signal, &action, nullptr);
  }
}

ExitStatus fail(ExitStatus status, const char* kind, std::string_view message) {
  write_all(STDERR_FILENO,
            std::string("cedc: ") + kind + ": " + unicode::escape_unprintable(message) + '\n');
  return status;
}

ExitStatus run(std::vector<std::string> words) {
  try {
    const std::unique_ptr<Command> command = read_command_line(std::move(words));
    ExitStatus status = kSuccess;
    if (command) run_on_big_stack([&] { status = command->run(); });
    return status;
  } catch (const Reported&) {
    return kProgramFault;
  } catch (const OutputClosed&) {
    return kSuccess;
  } catch (const SystemError& error) {
    return fail(kWrongCall, "error", error.what());
  } catch (const std::bad_alloc&) {
    return fail(kProgramFault, "error", "out of memory");
  } catch (const OutOfFuel&) {
    return fail(kProgramFault, "error", "out of fuel: a name or a type is too large to work with");
  } catch (const std::exception& error) {
    return fail(kWrongCall, "internal error", error.what());
  } catch (...) {
    return fail(kWrongCall, "internal error", "an exception was not handled");
  }
}

}  // namespace
}  // namespace cedc::driver

int main(int argc, char** argv) {
  cedc::driver::set_up_signals();
  return cedc::driver::run({argv + (argc > 0 ? 1 : 0), argv + argc});
}

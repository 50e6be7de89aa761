// The second checker is another program, so that nothing but text passes between the two.
#include "driver/expansion.h"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "frontend/codes.h"
#include "frontend/messages/faults.h"
#include "support/os/system_error.h"
#include "support/os/workshop.h"

namespace cedc::driver {
namespace {

constexpr int kRefused = 1;
constexpr int kOutOfFuel = 3;

std::string second_checker() {
  std::error_code ignored;
  std::string path =
      std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("cedc-verify");
  if (access(path.c_str(), X_OK) != 0) {
    throw SystemError(fmt::format("{} is missing. `--verify` needs it beside cedc", path));
  }
  return path;
}

// The definition on the line that a complaint begins with, or null.
const core::Global* culprit(const Expansion& expansion, std::string_view complaint) {
  uint32_t line = 0;
  std::from_chars(complaint.data(), complaint.data() + complaint.size(), line);
  const auto after =
      std::ranges::upper_bound(expansion.origins, line, {}, &Expansion::Origin::line);
  // A helper has no place of its own. It comes just before the definition that it was made for.
  const auto placed = [](const Expansion::Origin& origin) { return origin.global->span.valid(); };
  if (after == expansion.origins.begin()) return nullptr;
  const auto found = std::find_if(after - 1, expansion.origins.end(), placed);
  return found != expansion.origins.end() ? found->global : nullptr;
}

}  // namespace

Expansion expand(Workspace& workspace, const Module& module) {
  try {
    return workspace.session().expand(module);
  } catch (const OutOfFuel& stop) {
    Diagnostics diagnostics;
    report_out_of_fuel(diagnostics, module.syntax.header, stop.cause, {});
    workspace.report(diagnostics);
    throw Reported{};
  }
}

void verify(Workspace& workspace, const Module& module) {
  const Expansion expansion = expand(workspace, module);
  const Workshop workshop;
  const std::string path = workshop.write("expansion.ced", expansion.text);
  auto [status, said] = workshop.attempt({second_checker(), path});
  if (status == 0) return;
  const int verdict = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  if (verdict != kRefused && verdict != kOutOfFuel) {
    throw SystemError(fmt::format("cedc-verify gave no verdict on {}: {}", module.path, said));
  }
  if (said.starts_with(path + ":")) said.erase(0, path.size() + 1);
  const core::Global* global = culprit(expansion, said);
  const std::string name = global != nullptr ? fmt::format("`{}`", global->text) : "this module";
  Diagnostics diagnostics;
  report(diagnostics, code::kNotVerified, global != nullptr ? global->span : module.syntax.header,
         verdict == kRefused ? "the second checker refuses " + name
                             : "the second checker ran out of fuel on " + name)
      .note("in the text that `cedc expand` prints, at " + said)
      .note(verdict == kRefused
                ? "the first checker accepts it, so this is a fault of cedc; please "
                  "report it, with the input"
                : "this is no verdict");
  workspace.report(diagnostics);
}

}  // namespace cedc::driver

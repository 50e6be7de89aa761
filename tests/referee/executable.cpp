// Paths reach the shell only as variables. With CEDC_TARGET=aarch64-linux-gnu, programs run under
// QEMU.
#include "tests/referee/executable.h"

#include <cstdio>
#include <cstdlib>

namespace cedc::referee {
namespace {

uint64_t figure(const std::string& text, const std::string& key) {
  const size_t at = text.find(key + "=");
  return at == std::string::npos ? 0 : std::stoull(text.substr(at + key.size() + 1));
}

}  // namespace

Executable::Executable(const std::string& source, const std::string& flags) {
  workshop_.write("p.ced", source);
  complaint_ = shell("\"$CEDC\" compile p.ced -o p ${CEDC_TARGET:+--target $CEDC_TARGET} " + flags);
}

Outcome Executable::run(const std::vector<std::string>& row, bool stress) const {
  std::string command = stress ? "CEDC_GC_STRESS=1 " : "";
  command += "CEDC_STATS=1 CEDC_HEAP_LIMIT=1G CEDC_STACK_LIMIT=256M ";
  command += "${CEDC_TARGET:+qemu-aarch64 -L /usr/$CEDC_TARGET} ./p";
  for (const std::string& word : row) command += " " + word;
  const std::string text = shell(command);
  return {text.substr(0, text.find("\nallocated_bytes=")), figure(text, "allocated_bytes"),
          figure(text, "peak_live_bytes")};
}

std::string Executable::shell(const std::string& command) const {
  setenv("CEDC", CEDC_COMMAND, 0);
  setenv("FOLDER", workshop_.path("").c_str(), 1);
  // NOLINTNEXTLINE(bugprone-command-processor, cert-env33-c)
  FILE* pipe = popen(("exec 2>&1; ulimit -t 60; cd \"$FOLDER\" && " + command).c_str(), "r");
  std::string text;
  for (int byte = fgetc(pipe); byte != EOF; byte = fgetc(pipe)) text += static_cast<char>(byte);
  pclose(pipe);
  return text;
}

}  // namespace cedc::referee

// The command lines of the three kinds of link. Tools see only fixed names in a private folder,
// never a path that the user chose.
#include "backend/link/link.h"

#include <cstdlib>
#include <vector>

#include "support/os/workshop.h"

namespace cedc {
namespace {

std::string tool(const char* variable, const char* usual) {
  const char* chosen = std::getenv(variable);
  return chosen != nullptr && *chosen != '\0' ? chosen : usual;
}

std::string link_with_cc(std::string_view object, const std::vector<std::string>& arguments) {
  const Workshop workshop;
  const std::string linked = workshop.path("linked");
  std::vector<std::string> command = {tool("CEDC_CC", "cc"), "-o", linked,
                                      workshop.write("program.o", object), "-Wl,--gc-sections"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  if (*CEDC_SANITIZE_FLAGS != '\0') command.emplace_back(CEDC_SANITIZE_FLAGS);
  workshop.run(std::move(command), "gcc libc6-dev");
  return read_whole_file(linked);
}

}  // namespace

std::string link_executable(const Installation& installation, std::string_view object) {
  return link_with_cc(object, {installation.runtime_archive()});
}

std::string link_archive(const Installation& installation, std::string_view object) {
  const Workshop workshop;
  const std::string archive =
      workshop.write("library.a", read_whole_file(installation.runtime_archive()));
  workshop.run({tool("CEDC_AR", "ar"), "rsD", archive, workshop.write("program.o", object)},
               "binutils");
  return read_whole_file(archive);
}

std::string link_shared_library(const Installation& installation, std::string_view object,
                                std::string_view soname) {
  // Unlike -Wl, -Xlinker does not split its word at commas.
  return link_with_cc(
      object, {"-shared", "-Xlinker", "-soname=" + std::string(soname), "-Wl,--whole-archive",
               installation.runtime_archive(), "-Wl,--no-whole-archive"});
}

}  // namespace cedc

// The command lines of the three kinds of link. Tools see only fixed names in a private folder,
// never a path that the user chose.
#include "backend/link/link.h"

#include <cstdlib>
#include <vector>

#include "support/os/workshop.h"

namespace cedc {
namespace {

struct Tool {
  const char* variable;  // Names another.
  const char* native;
  const char* cross;  // After the target's name.
  const char* packages;
};

constexpr Tool kCompiler = {"CEDC_CC", "cc", "-gcc", "gcc libc6-dev"};
constexpr Tool kArchiver = {"CEDC_AR", "ar", "-ar", "binutils"};

void run_tool(const Workshop& workshop, const Tool& tool, const TargetSystem& target,
              std::vector<std::string> arguments) {
  const bool is_native = target.name == kHostSystem.name;
  const char* chosen = std::getenv(tool.variable);
  const std::string usual = is_native ? tool.native : std::string(target.name) + tool.cross;
  arguments.insert(arguments.begin(), chosen != nullptr && *chosen != '\0' ? chosen : usual);
  workshop.run(std::move(arguments), is_native ? tool.packages : target.cross_packages);
}

std::string link_with_cc(const TargetSystem& target, std::string_view object,
                         const std::vector<std::string>& arguments) {
  const Workshop workshop;
  const std::string linked = workshop.path("linked");
  std::vector<std::string> words = {"-o", linked, workshop.write("program.o", object),
                                    "-Wl,--gc-sections"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  if (*CEDC_SANITIZE_FLAGS != '\0' && target.name == kHostSystem.name)
    words.emplace_back(CEDC_SANITIZE_FLAGS);
  run_tool(workshop, kCompiler, target, std::move(words));
  return read_whole_file(linked);
}

}  // namespace

std::string link_executable(const Installation& installation, const TargetSystem& target,
                            std::string_view object) {
  return link_with_cc(target, object, {installation.runtime_archive(target)});
}

std::string link_archive(const Installation& installation, const TargetSystem& target,
                         std::string_view object) {
  const Workshop workshop;
  const std::string archive =
      workshop.write("library.a", read_whole_file(installation.runtime_archive(target)));
  run_tool(workshop, kArchiver, target, {"rsD", archive, workshop.write("program.o", object)});
  return read_whole_file(archive);
}

std::string link_shared_library(const Installation& installation, const TargetSystem& target,
                                std::string_view object, std::string_view soname) {
  // Unlike -Wl, -Xlinker does not split its word at commas.
  return link_with_cc(
      target, object,
      {"-shared", "-Xlinker", "-soname=" + std::string(soname), "-Wl,--whole-archive",
       installation.runtime_archive(target), "-Wl,--no-whole-archive"});
}

}  // namespace cedc

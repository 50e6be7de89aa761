// cedc compile. Everything is made in memory first, so that a failure leaves no file changed.
#include "backend/link/link.h"
#include "driver/build.h"
#include "driver/commands.h"
#include "driver/library.h"
#include "driver/paths.h"
#include "support/os/output.h"
#include "support/os/system_error.h"

namespace cedc::driver {
namespace {

class Compile final : public Command {
 public:
  void declare(Options& options) override {
    options.push_back({"FILE", "", "A Cedille source file", &file_, true});
    entry_.declare(options);
    options.push_back({"-o,--output", "OUT",
                       "Where to write, or - for standard output. By default it is named after "
                       "FILE, in the current folder",
                       &output_});
    options.push_back(
        {"--emit", "KIND", "What to write", &emit_, false, {"exe", "lib", "obj", "llvm", "asm"}});
    options.push_back({"--export", "NAME[=C_NAME]",
                       "Offer a term to C, and write a header beside the output", &exports_});
    options.push_back(
        {"--depfile", "FILE", "Write the list of source files, for Make or Ninja", &depfile_});
    build_.declare(options);
    check_.declare(options);
  }

  ExitStatus run() override {
    settle_options();
    Workspace workspace(check_);
    const Module& module = workspace.load(file_);
    std::vector<std::string> sources;
    for (const Module* source : workspace.session().modules()) sources.push_back(source->identity);

    std::vector<Output> outputs = {{.path = output_, .executable = emit_ == "exe" || shared()}};
    if (has_header()) outputs.push_back({header_path(output_)});
    if (!depfile_.empty()) outputs.push_back({depfile_, depfile_text(output_, sources)});
    check_destinations(outputs, sources);
    if (exports_.empty()) {
      outputs[0].bytes = linked(compile_program(workspace, module, entry_, build_, format()));
    } else {
      const std::string name = library_name(output_ == "-" ? file_ : output_);
      CompiledLibrary library =
          compile_library(workspace, module, exports_, name, build_, format());
      outputs[0].bytes = linked(std::move(library.code));
      if (has_header()) outputs[1].bytes = std::move(library.header);
    }
    write_outputs(outputs);
    return kSuccess;
  }

 private:
  void settle_options() {
    if (emit_ == "lib" && exports_.empty()) {
      throw SystemError("--emit lib needs at least one --export NAME");
    }
    if (!exports_.empty() && emit_ == "exe") throw SystemError("--export needs --emit lib or obj");
    if (!exports_.empty() && (entry_.bytes || !entry_.term.empty())) {
      throw SystemError("-e and --bytes are for programs, and --export is for libraries");
    }
    if (output_ == "-" && has_header()) {
      throw SystemError("a library has a header too, so -o must name a file");
    }
    if (!output_.empty()) return;
    const std::string name = stem(file_);
    output_ = emit_ == "lib"    ? "lib" + name + ".a"
              : emit_ == "obj"  ? name + ".o"
              : emit_ == "llvm" ? name + ".ll"
              : emit_ == "asm"  ? name + ".s"
                                : name;
  }

  bool has_header() const { return !exports_.empty() && format() == backend::Format::Object; }
  bool shared() const { return emit_ == "lib" && output_.ends_with(".so"); }

  backend::Format format() const {
    return emit_ == "llvm"  ? backend::Format::Llvm
           : emit_ == "asm" ? backend::Format::Assembly
                            : backend::Format::Object;
  }

  std::string linked(std::string code) const {
    const Installation installation = Installation::locate();
    if (emit_ == "exe") return link_executable(installation, code);
    if (shared()) return link_shared_library(installation, code, file_name(output_));
    return emit_ == "lib" ? link_archive(installation, code) : std::move(code);
  }

  std::string file_;
  std::string output_;
  std::string emit_ = "exe";
  std::string depfile_;
  std::vector<std::string> exports_;
  EntryPoint entry_;
  BuildFlags build_;
  CheckFlags check_;
};

}  // namespace

std::unique_ptr<Command> make_compile() { return std::make_unique<Compile>(); }

}  // namespace cedc::driver

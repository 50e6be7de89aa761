// The road of driver/build.cpp, with several roots and a header in place of an entry point.
#include "driver/library.h"

#include "backend/library/library.h"
#include "erase/translate/erasure.h"

namespace cedc::driver {
namespace {

// A term may hold `=` too, in a let, but then a space or a bracket follows.
size_t start_of_c_name(const std::string& word) {
  const size_t sign = word.find_last_of("= ]}");
  return sign != std::string::npos && word[sign] == '=' ? sign : word.size();
}

}  // namespace

CompiledLibrary compile_library(Workspace& workspace, const Module& module,
                                std::span<const std::string> exports, std::string_view name,
                                const BuildFlags& flags, backend::Format format) {
  std::vector<interface::Subject> subjects;
  std::vector<const core::Global*> terms;
  for (const std::string& word : exports) {
    subjects.push_back(workspace.subject(module, word.substr(0, start_of_c_name(word))));
    terms.push_back(subjects.back().term);
  }
  Diagnostics diagnostics;
  auto described = interface::describe_exports(workspace.session(), module, subjects, diagnostics);
  workspace.report(diagnostics);
  for (size_t i = 0; i < exports.size(); ++i) {
    const size_t sign = start_of_c_name(exports[i]);
    if (sign < exports[i].size()) described->terms[i].c_name = exports[i].substr(sign + 1);
  }
  ir::Program program = ir::erase_program(terms, workspace.session().names());
  backend::Library library = backend::prepare_library(program, *described, name, diagnostics);
  workspace.report(diagnostics);
  backend::Options options{.format = format};
  options.functions = std::move(library.functions);
  return {generate_code(workspace, program, flags, std::move(options)), std::move(library.header)};
}

}  // namespace cedc::driver

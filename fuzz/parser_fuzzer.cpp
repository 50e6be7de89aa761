// Any bytes give a tree or diagnostics, and whatever parses can be printed and parsed again.
#include "frontend/syntax/parser.h"
#include "frontend/syntax/printer.h"
#include "fuzz/diagnostics.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace cedc;
  SourceManager sources;
  NameTable names;
  Arena arena;
  Diagnostics diagnostics;
  const ParseContext context{sources, names, arena, diagnostics, /*max_nesting=*/500};
  const FileId file = sources.add("fuzz.ced", std::string(data, data + size));

  const ast::Module module = parse_module(context, file);
  fuzz::require(module.has_errors == has_errors(diagnostics), "a faulty module has an error");
  fuzz::require_sound(sources, diagnostics);

  for (const ast::Command* command : module.commands) {
    doc_text(sources, command->doc);
    if (command->tag != ast::CommandTag::kDefine || module.has_errors) continue;
    const ast::Expr& value = *command->as<ast::Define>().definition.value;
    const std::string printed = print_syntax(names, value);
    // Printing is in the current dialect, where release 1.1's name `σ` is a symbol.
    if (names.find("σ").valid()) continue;
    const ast::Expr* again = parse_expression({sources, names, arena, diagnostics},
                                              sources.add("printed", printed), value.sort());
    fuzz::require(again != nullptr && print_syntax(names, *again) == printed,
                  "printed text parses");
  }

  diagnostics.clear();
  parse_prompt_input(context, file);
  fuzz::require_sound(sources, diagnostics);
  return 0;
}

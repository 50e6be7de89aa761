// Translates between the protocol's JSON and the server's own types.
#include "driver/lsp/methods.h"

#include <nlohmann/json.hpp>
#include <sstream>

#include "driver/lsp/completion.h"
#include "driver/lsp/highlight.h"
#include "driver/lsp/navigation.h"
#include "driver/lsp/outline.h"
#include "frontend/syntax/codes.h"
#include "frontend/syntax/printer.h"

namespace cedc::lsp {
namespace {

constexpr const char* kEncodingNames[] = {"utf-8", "utf-16", "utf-32"};

// Null if the path leads nowhere.
const Json& lookup(const Json& root, std::initializer_list<const char*> path) {
  static const Json missing;
  const Json* at = &root;
  for (const char* key : path) at = at->contains(key) ? &(*at)[key] : &missing;
  return *at;
}

uint32_t offset_in(const Context& context, const SourceFile& source, const Json& position) {
  const auto count = [&](const char* key) {
    return static_cast<uint32_t>(std::clamp<double>(position.at(key).get<double>(), 0, INT32_MAX));
  };
  return offset_of(source, {count("line"), count("character")}, context.encoding);
}

Span span_in(const Context& context, const SourceFile& source, const Json& range) {
  const uint32_t begin = offset_in(context, source, range.at("start"));
  return {{}, begin, std::max(begin, offset_in(context, source, range.at("end")))};
}

Json range(const Context& context, const SourceFile& source, Span span) {
  const auto position = [&](uint32_t offset) {
    const auto [line, character] = position_of(source, offset, context.encoding);
    return Json{{"line", line}, {"character", character}};
  };
  return {{"start", position(span.begin)}, {"end", position(span.end)}};
}

// For a span that comes from the session.
Json range(Context& context, Span span) {
  return range(context, context.project.session().sources()[span.file], span);
}

Json location(Context& context, Span span) {
  const Module* module = module_of(context.project.session(), span.file);
  if (module == nullptr) return nullptr;
  return {{"uri", context.project.uri_of(*module)}, {"range", range(context, span)}};
}

// The only markup is fences, each on a line of its own.
Json markup(const std::string& markdown, bool plain) {
  if (!plain) return {{"kind", "markdown"}, {"value", markdown}};
  std::string text;
  std::istringstream lines(markdown);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("```")) text += line + '\n';
  }
  return {{"kind", "plaintext"}, {"value", text}};
}

// A client lists formats in the order of its liking. One that lists none gets Markdown.
bool prefers_plain(const Json& formats) {
  return formats.is_array() && !formats.empty() && formats[0] != "markdown";
}

bool lists(const Json& array, const Json& item) {
  return array.is_array() && std::find(array.begin(), array.end(), item) != array.end();
}

Json to_json(Context& context, const Module& module, const Diagnostic& diagnostic) {
  Json related = Json::array();
  for (const Label& label : diagnostic.labels) {
    Json place = location(context, label.span);
    if (!place.is_null()) related.push_back({{"location", place}, {"message", label.message}});
  }
  const bool is_here = diagnostic.span.file == module.file;
  return {{"range", range(context, is_here ? diagnostic.span : Span{module.file})},
          {"severity", diagnostic.severity == Severity::kError ? 1 : 2},
          {"code", diagnostic.code.id},
          {"source", "cedc"},
          {"message", full_message(diagnostic)},
          {"relatedInformation", related}};
}

// The protocol's SymbolKind and CompletionItemKind.
struct Icons {
  int symbol;
  int completion;
};

Icons icons(const Context& context, core::Role role) {
  switch (role) {
    case core::Role::kTerm: return {12, 3};       // Function
    case core::Role::kDatatype: return {10, 13};  // Enum
    case core::Role::kConstructor:                // EnumMember, or Constructor
      return {context.late_symbol_kinds ? 22 : 9, context.late_completion_kinds ? 20 : 4};
    default: return {5, 7};  // Class
  }
}

Json did_open(Context& context, const Json& params) {
  const Json& item = params.at("textDocument");
  context.project.open(item.at("uri"), item.at("text")).version = item.value("version", 0);
  return nullptr;
}

Json did_change(Context& context, const Json& params, Document& document) {
  // The session is told even of a list of changes that goes wrong half way.
  try {
    for (const Json& change : params.at("contentChanges")) {
      const auto& text = change.at("text").get_ref<const std::string&>();
      if (lookup(change, {"range"}).is_null()) {
        document.set_text(text);
      } else {
        const Span span = span_in(context, document.source(), change["range"]);
        document.replace(span.begin, span.end, text);
      }
    }
  } catch (const Json::exception&) {
    context.project.touch(document);
    throw;
  }
  context.project.touch(document);
  document.edited = true;
  document.version = params["textDocument"].value("version", 0);
  return nullptr;
}

Json did_close(Context& context, const Json& /*params*/, Document& document) {
  context.project.close(document);
  return nullptr;
}

Json did_change_files(Context& context, const Json& params) {
  for (const Json& change : params.at("changes")) {
    context.project.file_changed(context.project.path_of(change.at("uri").get<std::string>()));
  }
  return nullptr;
}

Json document_symbols(Context& context, const Json& /*params*/, Document& document) {
  const Document::Parse& parse = document.parse();
  Json symbols = Json::array();
  for (const OutlineEntry& entry : outline(parse.module)) {
    Json symbol = {{"name", parse.names.text(entry.name.id)},
                   {"kind", icons(context, entry.role).symbol}};
    const Json whole = range(context, document.source(), entry.span);
    if (context.nested_symbols) {
      symbol["range"] = whole;
      symbol["selectionRange"] = range(context, document.source(), entry.name.span);
      if (entry.classifier != nullptr)
        symbol["detail"] = print_syntax(parse.names, *entry.classifier);
    } else {
      symbol["location"] = {{"uri", document.uri}, {"range", whole}};
    }
    const bool is_child = context.nested_symbols && entry.role == core::Role::kConstructor;
    (is_child ? symbols.back()["children"] : symbols).push_back(std::move(symbol));
  }
  return symbols;
}

Json tokens(Context& context, const Json& /*params*/, Document& document) {
  return {{"data", semantic_tokens(document, context.encoding)}};
}

Json completion(Context& context, const Json& params, Document& document) {
  constexpr int kVariable = 6;
  const int operator_kind = context.late_completion_kinds ? 24 : 1;  // Or Text.
  const uint32_t cursor = offset_in(context, document.source(), params.at("position"));
  const Completions found = complete(document, cursor);
  const Json replaced = range(context, document.source(), {{}, found.begin, cursor});
  Json items = Json::array();
  for (const auto& [label, symbol, role] : found.items) {
    Json item = {{"label", label},
                 {"kind", role             ? icons(context, *role).completion
                          : symbol.empty() ? kVariable
                                           : operator_kind},
                 {"sortText", std::to_string(10'000 + items.size())},
                 {"textEdit", {{"range", replaced}, {"newText", symbol.empty() ? label : symbol}}}};
    if (!symbol.empty()) item["detail"] = symbol;
    if (role) item["data"] = document.uri;
    items.push_back(std::move(item));
  }
  return {{"isIncomplete", found.truncated}, {"items", items}};
}

Json resolve_completion(Context& context, const Json& params) {
  const std::string label = params.at("label");
  Json item = params;
  Document* document = context.project.find(params.value("data", ""));
  const Module* module = document != nullptr ? context.project.check(*document) : nullptr;
  Session& session = context.project.session();
  if (const core::Global* global = module != nullptr ? session.find(*module, label) : nullptr) {
    item["documentation"] =
        markup(describe(session, *module, label, *global), context.plain_documentation);
  }
  return item;
}

uint32_t cursor_in(Context& context, const Json& params, const Module& module) {
  return offset_in(context, context.project.session().sources()[module.file],
                   params.at("position"));
}

Json hover_at(Context& context, const Json& params, const Module& module) {
  const Hover found = hover(context.project.session(), module, cursor_in(context, params, module));
  if (!found.span.valid()) return nullptr;
  return {{"contents", markup(found.markdown, context.plain_hover)},
          {"range", range(context, found.span)}};
}

Json definition(Context& context, const Json& params, const Module& module) {
  return location(context, find_definition(module, cursor_in(context, params, module)));
}

Json references(Context& context, const Json& params, const Module& module) {
  const bool with_definition = lookup(params, {"context", "includeDeclaration"}) == true;
  const uint32_t cursor = cursor_in(context, params, module);
  Json locations = Json::array();
  for (const Span span : find_references(context.project, module, cursor, with_definition)) {
    locations.push_back(location(context, span));
  }
  return locations;
}

Json code_actions(Context& context, const Json& params, const Module& module) {
  const SourceFile& source = context.project.session().sources()[module.file];
  const Span asked = span_in(context, source, params.at("range"));
  const std::string uri = params["textDocument"]["uri"];
  Json actions = Json::array();
  const Json& only = lookup(params, {"context", "only"});
  if (!only.empty() && !lists(only, "quickfix") && !lists(only, "")) return actions;
  const auto offer = [&](const std::string& title, const Json& edits, const Json& diagnostics) {
    actions.push_back({{"title", title}, {"kind", "quickfix"}, {"diagnostics", diagnostics}});
    actions.back()["edit"]["changes"][uri] = edits;
  };
  Json look_alikes = Json::array();
  bool at_look_alike = false;
  for (const Diagnostic& diagnostic : module.diagnostics) {
    const bool is_asked = diagnostic.span.begin <= asked.end && asked.begin <= diagnostic.span.end;
    for (const Fix& fix : diagnostic.fixes) {
      if (fix.span.file != module.file) continue;
      const Json edit = {{"range", range(context, fix.span)}, {"newText", fix.replacement}};
      if (is_asked)
        offer(fix.title, Json::array({edit}), Json::array({to_json(context, module, diagnostic)}));
      if (diagnostic.code != code::kLookAlike) continue;
      look_alikes.push_back(edit);
      at_look_alike |= is_asked;
    }
  }
  if (at_look_alike && look_alikes.size() > 1) {
    offer("replace every look-alike in this file", look_alikes, Json::array());
  }
  return actions;
}

// These two answer null for a buffer that is not open.
template <Json (*kCall)(Context&, const Json&, Document&)>
Json on_document(Context& context, const Json& params) {
  Document* document = context.project.find(params.at("textDocument").at("uri").get<std::string>());
  return document != nullptr ? kCall(context, params, *document) : nullptr;
}

template <Json (*kCall)(Context&, const Json&, const Module&)>
Json checked(Context& context, const Json& params, Document& document) {
  const Module* module = context.project.check(document);
  return module != nullptr ? kCall(context, params, *module) : nullptr;
}

constexpr Method kMethods[] = {
    {"textDocument/didOpen", Method::kEdit, did_open},
    {"textDocument/didChange", Method::kEdit, on_document<did_change>},
    {"textDocument/didClose", Method::kEdit, on_document<did_close>},
    {"workspace/didChangeWatchedFiles", Method::kEdit, did_change_files},
    {"textDocument/documentSymbol", Method::kSyntax, on_document<document_symbols>},
    {"textDocument/semanticTokens/full", Method::kSyntax, on_document<tokens>},
    {"textDocument/completion", Method::kHasty, on_document<completion>},
    {"completionItem/resolve", Method::kChecked, resolve_completion},
    {"textDocument/hover", Method::kChecked, on_document<checked<hover_at>>},
    {"textDocument/definition", Method::kChecked, on_document<checked<definition>>},
    {"textDocument/references", Method::kChecked, on_document<checked<references>>},
    {"textDocument/codeAction", Method::kChecked, on_document<checked<code_actions>>},
};

}  // namespace

const Method* find_method(std::string_view name) {
  const Method* found = std::ranges::find(kMethods, name, &Method::name);
  return found != std::end(kMethods) ? found : nullptr;
}

Json initialize(Context& context, const Json& params) {
  const Json& client = lookup(params, {"capabilities"});
  for (const Json& offered : lookup(client, {"general", "positionEncodings"})) {
    const auto* known = std::find(std::begin(kEncodingNames), std::end(kEncodingNames), offered);
    if (known == std::end(kEncodingNames)) continue;
    context.encoding = static_cast<Encoding>(known - kEncodingNames);
    break;
  }
  context.nested_symbols = lookup(client, {"textDocument", "documentSymbol",
                                           "hierarchicalDocumentSymbolSupport"}) == true;
  context.watches_files =
      lookup(client, {"workspace", "didChangeWatchedFiles", "dynamicRegistration"}) == true;
  const Json& completion = lookup(client, {"textDocument", "completion"});
  context.plain_hover = prefers_plain(lookup(client, {"textDocument", "hover", "contentFormat"}));
  context.plain_documentation =
      prefers_plain(lookup(completion, {"completionItem", "documentationFormat"}));
  context.late_symbol_kinds =
      lookup(client, {"textDocument", "documentSymbol", "symbolKind", "valueSet"}).is_array();
  context.late_completion_kinds = lookup(completion, {"completionItemKind", "valueSet"}).is_array();

  const auto add_folder = [&](const Json& uri) {
    if (uri.is_string()) context.project.add_folder(uri.get<std::string>());
  };
  const Json& folders = lookup(params, {"workspaceFolders"});
  for (const Json& folder : folders) add_folder(lookup(folder, {"uri"}));
  if (folders.empty()) add_folder(lookup(params, {"rootUri"}));

  Json capabilities = Json::parse(R"({
    "textDocumentSync": {"openClose": true, "change": 2},
    "hoverProvider": true,
    "definitionProvider": true,
    "referencesProvider": true,
    "documentSymbolProvider": true,
    "completionProvider": {"triggerCharacters": ["\\"], "resolveProvider": true},
    "codeActionProvider": {"codeActionKinds": ["quickfix"]},
    "semanticTokensProvider": {"full": true}
  })");
  capabilities["positionEncoding"] = kEncodingNames[static_cast<int>(context.encoding)];
  capabilities["semanticTokensProvider"]["legend"] = {
      {"tokenTypes", kTokenTypes}, {"tokenModifiers", Json::array({kErasedModifier})}};
  return {{"capabilities", capabilities},
          {"serverInfo", {{"name", "cedc"}, {"version", CEDC_VERSION}}}};
}

Document* document_of(Context& context, const Json& params) {
  const Json& uri = lookup(params, {"textDocument", "uri"});
  return uri.is_string() ? context.project.find(uri.get<std::string>()) : nullptr;
}

Json diagnostics_of(Context& context, const Module& module) {
  Json list = Json::array();
  for (const Diagnostic& each : module.diagnostics) list.push_back(to_json(context, module, each));
  return list;
}

}  // namespace cedc::lsp

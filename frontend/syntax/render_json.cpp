// A diagnostic as one line of JSON.
#include <nlohmann/json.hpp>

#include "frontend/syntax/render.h"

namespace cedc {
namespace {

using nlohmann::json;

json to_json(const SourceManager& sources, Span span) {
  if (!span.valid()) return nullptr;
  const SourceFile& source = sources[span.file];
  const LineColumn begin = source.locate(span.begin);
  const LineColumn end = source.locate(span.end);
  return {{"path", source.path()},
          {"line", begin.line},
          {"column", begin.column},
          {"end_line", end.line},
          {"end_column", end.column}};
}

}  // namespace

std::string render_json(const SourceManager& sources, const Diagnostic& diagnostic) {
  json labels = json::array();
  const auto add_label = [&](Span span, const std::string& message) {
    labels.push_back({{"span", to_json(sources, span)}, {"message", message}});
  };
  if (!diagnostic.marker_text.empty()) add_label(diagnostic.span, diagnostic.marker_text);
  for (const Label& label : diagnostic.labels) add_label(label.span, label.message);

  json notes = json::array();
  for (const Note& note : diagnostic.notes) {
    notes.push_back({{"kind", note.heading}, {"message", note.text}});
  }
  json fixes = json::array();
  for (const Fix& fix : diagnostic.fixes) {
    fixes.push_back({{"title", fix.title},
                     {"span", to_json(sources, fix.span)},
                     {"replacement", fix.replacement}});
  }
  const json object = {{"severity", diagnostic.severity == Severity::kError ? "error" : "warning"},
                       {"code", diagnostic.code.id},
                       {"message", diagnostic.message},
                       {"span", to_json(sources, diagnostic.span)},
                       {"labels", labels},
                       {"notes", notes},
                       {"fixes", fixes}};
  return object.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
}

}  // namespace cedc

// A definition's span is that of its name, so a place is in the last definition that starts before
// it.
#include "driver/source_places.h"

#include <unistd.h>

#include <array>
#include <climits>
#include <map>

namespace cedc::driver {

backend::Sources source_places(const SourceManager& sources, const ir::Program& program) {
  std::map<std::pair<const SourceFile*, uint32_t>, std::string> definitions;
  for (const ir::Global* global : program.globals) {
    if (global->span.valid()) {
      definitions.try_emplace({&sources[global->span.file], global->span.begin}, global->name);
    }
  }
  auto locate = [&sources, definitions = std::move(definitions)](Span span) {
    const SourceFile& file = sources[span.file];
    const uint32_t line = file.line_of(span.begin);
    // DWARF counts columns in bytes.
    backend::Place place = {file.path(), line, span.begin - file.line_start(line) + 1, "?"};
    const auto next = definitions.upper_bound({&file, span.begin});
    if (next != definitions.begin() && std::prev(next)->first.first == &file) {
      const auto& [start, name] = *std::prev(next);
      place.definition = name;
      place.definition_line = file.line_of(start.second);
    }
    return place;
  };
  std::array<char, PATH_MAX> folder{};
  return {getcwd(folder.data(), folder.size()) != nullptr ? folder.data() : ".", std::move(locate)};
}

}  // namespace cedc::driver

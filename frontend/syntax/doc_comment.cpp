// Finds a command's documentation in the gap before it: the last run of comments that no blank
// line interrupts, leaving out one that trails the previous command on its line.
#include <algorithm>

#include "frontend/syntax/lexer.h"
#include "frontend/syntax/parser.h"

namespace cedc {
namespace {

std::string_view trim(std::string_view text, std::string_view blanks) {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

void append_block_comment(std::string& doc, std::string_view body) {
  while (!body.empty()) {
    const size_t end = std::min(body.find('\n'), body.size());
    (doc += trim(body.substr(0, end), " \t")) += '\n';
    body.remove_prefix(std::min(end + 1, body.size()));
  }
}

// Indentation beyond one space is kept, as it may lay out an example.
void append_line_comment(std::string& doc, std::string_view comment) {
  comment.remove_prefix(std::min(comment.find_first_not_of('-'), comment.size()));
  if (comment.starts_with(" | ")) comment.remove_prefix(2);
  if (comment.starts_with(' ')) comment.remove_prefix(1);
  (doc += comment) += '\n';
}

}  // namespace

std::string doc_text(const SourceManager& sources, Span doc) {
  if (!doc.valid()) return {};
  const std::string_view gap = sources.text(doc);
  std::string text;
  bool trails_code = doc.begin != 0;
  bool line_is_blank = false;
  for (size_t at = 0; at < gap.size();) {
    size_t end = at + 1;
    if (gap[at] == '\n') {
      if (line_is_blank || trails_code) text.clear();
      trails_code = false;
      line_is_blank = true;
    } else if (gap.substr(at, 2) == "--") {
      end = std::min(gap.find('\n', at), gap.size());
      append_line_comment(text, gap.substr(at, end - at));
      line_is_blank = false;
    } else if (gap.substr(at, 2) == "{-") {
      end = end_of_block_comment(gap, at);
      if (end == std::string_view::npos) break;
      append_block_comment(text, gap.substr(at + 2, end - at - 4));
      line_is_blank = false;
    }
    at = end;
  }
  return std::string(trim(text, " \t\n"));
}

}  // namespace cedc

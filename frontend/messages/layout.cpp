// A gap becomes a line end only if what follows it, up to the next gap of its group, does not fit.
// A last part that would not fit on a line of its own either starts where it is, if there is room.
#include "frontend/messages/layout.h"

#include <algorithm>
#include <cstdint>

#include "frontend/syntax/unicode.h"

namespace cedc {

std::string Layout::finish(size_t width) && {
  if (width == SIZE_MAX || unicode::count_characters(text_) <= width) return std::move(text_);

  // For each gap, where the part that follows it ends.
  std::vector<size_t> ends(marks_.size(), text_.size());
  std::vector<bool> last(marks_.size(), true);
  std::vector<size_t> pending{SIZE_MAX};
  for (size_t i = 0; i < marks_.size(); ++i) {
    if (marks_[i].kind == Mark::kOpen) {
      pending.push_back(SIZE_MAX);
      continue;
    }
    if (pending.back() != SIZE_MAX) {
      ends[pending.back()] = marks_[i].offset;
      last[pending.back()] = marks_[i].kind == Mark::kClose;
    }
    pending.back() = i;
    if (marks_[i].kind == Mark::kClose) pending.pop_back();
  }

  const auto length = [&](size_t from, size_t to) {
    const size_t bytes = std::min(to - from, 4 * width + 4);  // More than a line, if it is cut.
    return unicode::count_characters(std::string_view(text_).substr(from, bytes));
  };
  std::string out;
  std::vector<size_t> margins{0};
  size_t column = 0;
  size_t line_indent = 0;
  size_t written = 0;
  for (size_t i = 0; i < marks_.size(); ++i) {
    const Mark& mark = marks_[i];
    out.append(text_, written, mark.offset - written);
    column += length(written, mark.offset);
    written = mark.offset;
    if (mark.kind == Mark::kOpen) {
      margins.push_back(std::min(line_indent + mark.indent, width / 2));
    } else if (mark.kind == Mark::kClose) {
      margins.pop_back();
    } else if (const size_t needed = length(mark.offset, ends[i]);
               mark.forced || column + needed > width) {
      const bool hangs = last[i] && margins.back() + needed > width && column < width * 3 / 4;
      if (!mark.forced && (hangs || column <= margins.back() + 2)) continue;
      column = line_indent = margins.back();
      out.append("\n").append(column, ' ');
      ++written;
    }
  }
  return out.append(text_, written);
}

}  // namespace cedc

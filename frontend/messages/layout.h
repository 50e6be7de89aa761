// Text with places at which it may be broken into lines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cedc {

class Layout {
 public:
  void text(std::string_view text) { text_ += text; }
  // A space, or a line end if its group is too long for one line.
  void gap() {
    marks_.push_back({Mark::kGap, text_.size()});
    text_ += ' ';
  }
  // A line end, unless all of the text fits on one line.
  void line() {
    gap();
    marks_.back().forced = true;
  }
  // The broken lines of a group begin `indent` columns to the right of the line that it opens on.
  void open(size_t indent) { marks_.push_back({Mark::kOpen, text_.size(), indent}); }
  void close() { marks_.push_back({Mark::kClose, text_.size()}); }

  std::string finish(size_t width) &&;

 private:
  struct Mark {
    enum Kind { kOpen, kGap, kClose } kind;
    size_t offset;
    size_t indent = 0;
    bool forced = false;
  };

  std::string text_;
  std::vector<Mark> marks_;
};

}  // namespace cedc

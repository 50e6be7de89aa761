// Reads lines from standard input: with editing, history and completion on a terminal.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace cedc::repl {

struct Candidates {
  size_t typed = 0;  // The bytes before the cursor that a candidate replaces.
  std::vector<std::string> words;
};

// The folders and .ced files whose paths begin with `typed`.
Candidates complete_path(std::string_view typed);

struct Line {
  enum Kind : uint8_t { kText, kInterrupted, kEnd };

  Kind kind;
  std::string text;  // Without its line end.
};

class LineEditor {
 public:
  // Is given the text before the cursor.
  using Completer = std::function<Candidates(std::string_view)>;

  explicit LineEditor(Completer completer);
  ~LineEditor();

  // Whether a person is typing. If not, no prompt is shown.
  bool interactive() const { return interactive_; }
  Line read(const char* prompt);

 private:
  class Terminal;

  bool interactive_;
  std::unique_ptr<Terminal> terminal_;  // Null also if libedit is not installed.
};

}  // namespace cedc::repl

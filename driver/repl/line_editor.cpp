// Line editing by libedit. It is loaded when a prompt is first shown, since linking it and the
// terminal libraries below it would slow the start of every other command.
#include "driver/repl/line_editor.h"

#include <dlfcn.h>
#include <histedit.h>
#include <langinfo.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdlib>
#include <filesystem>

#include "driver/command.h"
#include "frontend/syntax/unicode.h"

// Without LeakSanitizer these are null.
extern "C" {
[[gnu::weak, gnu::visibility("default")]] void __lsan_disable();
[[gnu::weak, gnu::visibility("default")]] void __lsan_enable();
}

namespace cedc::repl {
namespace {

constexpr int kHistoryLines = 1000;
constexpr size_t kMostListed = 100;

struct Libedit {
  void* library;

  // NOLINTBEGIN(bugprone-macro-parentheses): the argument is a declarator.
#define CEDC_IMPORT(name) \
  decltype(&::name) name = reinterpret_cast<decltype(&::name)>(dlsym(library, #name))
  CEDC_IMPORT(el_init);
  CEDC_IMPORT(el_end);
  CEDC_IMPORT(el_set);
  CEDC_IMPORT(el_source);
  CEDC_IMPORT(el_gets);
  CEDC_IMPORT(el_line);
  CEDC_IMPORT(el_insertstr);
  CEDC_IMPORT(el_deletestr);
  CEDC_IMPORT(history_init);
  CEDC_IMPORT(history_end);
  CEDC_IMPORT(history);
  // NOLINTEND(bugprone-macro-parentheses)
#undef CEDC_IMPORT
};

// Debian and other systems number the library differently.
void* open_libedit() {
  for (const char* name : {"libedit.so.2", "libedit.so.0", "libedit.so"}) {
    if (void* library = dlopen(name, RTLD_NOW)) return library;
  }
  return nullptr;
}

// Cedille cannot be typed in ASCII, so a locale without UTF-8 is passed over.
void use_utf8_locale() {
  std::setlocale(LC_CTYPE, "");
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
}

// Empty if there is no home for it.
std::string history_path() {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  const bool has_state = state != nullptr && *state == '/';
  if (!has_state && home == nullptr) return {};
  const std::string folder = (has_state ? state : home + std::string("/.local/state")) + "/cedc";
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  return error ? "" : folder + "/history";
}

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

std::string common_prefix(const std::vector<std::string>& words) {
  const std::string& first = words[0];
  size_t length = first.size();
  for (const std::string& word : words) {
    length = std::min<size_t>(length, std::ranges::mismatch(first, word).in1 - first.begin());
  }
  while (length > 0 && continues_character(first[length])) --length;
  return first.substr(0, length);
}

Line read_plainly() {
  std::string text;
  for (int byte; (byte = std::getchar()) != '\n';) {
    if (byte != EOF) {
      text += static_cast<char>(byte);
      continue;
    }
    const bool interrupted = std::ferror(stdin) != 0 && errno == EINTR;
    std::clearerr(stdin);
    if (interrupted) return {Line::kInterrupted};
    return {text.empty() ? Line::kEnd : Line::kText, text};
  }
  return {Line::kText, text};
}

}  // namespace

Candidates complete_path(std::string_view typed) {
  const std::string folder(typed.substr(0, typed.rfind('/') + 1));
  Candidates found{typed.size()};
  std::error_code error;
  std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error);
  for (; entry != end(entry); entry.increment(error)) {
    const std::string name = entry->path().filename();
    const std::string path = folder + name + (entry->is_directory(error) ? "/" : "");
    const bool is_wanted =
        !name.starts_with('.') && (path.ends_with('/') || path.ends_with(".ced"));
    if (is_wanted && path.starts_with(typed)) found.words.push_back(path);
  }
  std::ranges::sort(found.words);
  return found;
}

class LineEditor::Terminal {
 public:
  Terminal(void* library, Completer completer) : api_{library}, completer_(std::move(completer)) {
    active = this;
    use_utf8_locale();
    history_ = api_.history_init();
    api_.history(history_, &event_, H_SETSIZE, kHistoryLines);
    api_.history(history_, &event_, H_SETUNIQUE, 1);
    api_.history(history_, &event_, H_LOAD, history_path_.c_str());

    editor_ = api_.el_init("cedc", stdin, stdout, stderr);
    api_.el_set(editor_, EL_EDITOR, "emacs");
    api_.el_set(editor_, EL_SIGNAL, 1);
    api_.el_set(editor_, EL_HIST, api_.history, history_);
    api_.el_set(editor_, EL_PROMPT, +[](EditLine*) { return active->prompt_; });
    // libedit copies these two strings, and el_end does not free the copies.
    if (__lsan_disable != nullptr) __lsan_disable();
    api_.el_set(
        editor_, EL_ADDFN, "complete", "Complete a name or a symbol",
        +[](EditLine*, int) { return active->complete(); });
    if (__lsan_enable != nullptr) __lsan_enable();
    api_.el_set(editor_, EL_BIND, "^I", "complete", nullptr);
    api_.el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    api_.el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    api_.el_set(editor_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    api_.el_source(editor_, nullptr);
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  ~Terminal() {
    api_.el_end(editor_);
    api_.history_end(history_);
  }

  Line read(const char* prompt) {
    prompt_ = prompt;
    // libedit shows the prompt before it leaves line mode, which would garble a quick reply.
    api_.el_set(editor_, EL_PREP_TERM, 1);
    int count = 0;
    const char* line = api_.el_gets(editor_, &count);
    if (line == nullptr) return {count < 0 && errno == EINTR ? Line::kInterrupted : Line::kEnd};
    std::string text = line;
    if (text.ends_with('\n')) text.pop_back();
    if (!text.empty()) {
      api_.history(history_, &event_, H_ENTER, text.c_str());
      api_.history(history_, &event_, H_SAVE, history_path_.c_str());
    }
    return {Line::kText, text};
  }

 private:
  // Extends the word as far as the candidates agree, or else lists them.
  unsigned char complete() {
    const LineInfo* line = api_.el_line(editor_);
    const std::string before(line->buffer, line->cursor);
    const auto [typed, words] = completer_(before);
    if (words.empty()) return CC_ERROR;
    const std::string word = before.substr(before.size() - typed);
    const std::string common = common_prefix(words);
    if (words.size() == 1 || (common.starts_with(word) && common != word)) {
      api_.el_deletestr(editor_,
                        std::ssize(word) - std::ranges::count_if(word, continues_character));
      api_.el_insertstr(editor_, common.c_str());
      return CC_REFRESH;
    }
    std::string list = "\n";
    for (size_t i = 0; i < std::min(words.size(), kMostListed); ++i) list += words[i] + "  ";
    list += words.size() > kMostListed ? "…\n" : "\n";
    std::fputs(unicode::escape_unprintable(list).c_str(), stdout);
    return CC_REDISPLAY;
  }

  static inline Terminal* active = nullptr;  // For libedit's callbacks.

  Libedit api_;
  Completer completer_;
  std::string history_path_ = history_path();
  History* history_ = nullptr;
  HistEvent event_{};
  EditLine* editor_ = nullptr;
  const char* prompt_ = "";
};

LineEditor::LineEditor(Completer completer) : interactive_(isatty(STDIN_FILENO) != 0) {
  if (!interactive_ || isatty(STDOUT_FILENO) == 0) return;
  if (void* library = open_libedit()) {
    terminal_ = std::make_unique<Terminal>(library, std::move(completer));
  } else {
    driver::print("There is no line editing, because libedit is not installed.\n");
  }
}

LineEditor::~LineEditor() = default;

Line LineEditor::read(const char* prompt) {
  if (terminal_) return terminal_->read(prompt);
  if (interactive_) driver::print(prompt);
  return read_plainly();
}

}  // namespace cedc::repl

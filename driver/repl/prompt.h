// What the prompt does with each entry, apart from how lines are read.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "driver/evaluation.h"
#include "driver/repl/line_editor.h"

namespace cedc::repl {

// Its functions print results and diagnostics. They throw Reported after a fault, SystemError for
// what has no place in a source, and Cancelled. The definitions are then as they were.
class Prompt {
 public:
  // The scope starts empty.
  explicit Prompt(const driver::EvaluationFlags& flags);

  // Makes the file's scope the prompt's, and forgets what was entered. False if it has errors.
  bool load(const std::string& path);
  // Runs a command, definitions or an expression. If `may_continue`, it returns false for an entry
  // that ends too soon, and does nothing.
  bool enter(const std::string& entry, bool may_continue);
  Candidates complete(std::string_view before_cursor);

  bool has_quit() const { return has_quit_; }

 private:
  struct Action {
    std::string_view name;
    std::string_view argument;
    std::string_view help;
    void (Prompt::*run)(const std::string& argument);
  };
  static const Action kActions[];

  void type(const std::string& text);
  void erase(const std::string& text);
  void normalize(const std::string& text);
  void cost(const std::string& text);
  void load_file(const std::string& path);
  void reload(const std::string& nothing);
  void help(const std::string& nothing);
  void quit(const std::string& nothing);

  void run_action(std::string_view entry);
  void define(const PromptInput& input);
  void evaluate(const PromptInput& input);
  const core::Global& check(const PromptInput& input);
  const core::Global& subject(const std::string& text);
  [[noreturn]] void refuse();
  PromptInput parse(const std::string& text);
  void show(const core::Term* term);
  PrintOptions print_options() const;
  Session& session() { return workspace_->session(); }

  const driver::EvaluationFlags& flags_;
  std::unique_ptr<driver::Workspace> workspace_;
  const Module* scope_ = nullptr;
  std::string path_;                      // Empty if no file is loaded.
  std::vector<std::string> definitions_;  // Those entered since, for :reload.
  bool has_quit_ = false;
};

}  // namespace cedc::repl

// What every command that reads Cedille shares: its flags, a session, and the printing of
// diagnostics.
#pragma once

#include "driver/command.h"
#include "driver/progress.h"
#include "frontend/interface/interface.h"
#include "frontend/session.h"

namespace cedc::driver {

struct CheckFlags {
  std::vector<std::string> include_directories;
  std::string format = "text";
  uint64_t fuel = 0;  // For these, 0 is the default limit.
  uint64_t max_memory = 0;
  uint64_t max_nesting = 0;
  // These are as in SessionOptions.
  bool standard = false;
  bool expanding = false;
  const std::atomic<bool>* cancel = nullptr;

  // -I, --standard and the limits.
  void declare_session(Options& options);
  // Those, and --format.
  void declare(Options& options);
  // With the installed library. Throws SystemError if an -I names no folder.
  SessionOptions session_options() const;
};

// Terms, each with the name to show it by.
struct Selection {
  std::vector<std::string> names;
  std::vector<const core::Global*> terms;
};

class Workspace {
 public:
  explicit Workspace(const CheckFlags& flags);

  Session& session() { return session_; }
  Progress& progress() { return progress_; }

  // Checks a file and prints its diagnostics. Throws SystemError if it cannot be read.
  const Module& check(const std::string& path);
  // The same, but a file with errors throws Reported.
  const Module& load(const std::string& path);
  // Checks a term in a module's scope. Throws Reported.
  const core::Global& term(const Module& scope, const std::string& text);
  interface::Subject subject(const Module& scope, const std::string& text);
  // The terms with these names, or with none every term that the module defines. Throws Reported.
  Selection select(const Module& scope, const std::vector<std::string>& names);
  // What `cedc eval` prints, without the line end. Throws Reported.
  std::string evaluate(const Module& scope, const core::Global& term);

  // Prints the session's diagnostics and then these. Throws Reported if one is an error.
  void report(const Diagnostics& diagnostics = {});

 private:
  SessionOptions with_progress(SessionOptions options);
  // Whether there was an error.
  bool show(const Diagnostics& diagnostics);

  bool json_;
  Progress progress_;
  Session session_;
};

}  // namespace cedc::driver

// A line on the terminal that says what a slow command is doing.
#pragma once

#include <chrono>
#include <string_view>

namespace cedc::driver {

// It shows nothing during its first second, nor if standard error is not a terminal.
class Progress {
 public:
  Progress();
  ~Progress() { clear(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  bool enabled() const { return enabled_; }
  // Replaces the line with `activity subject`, at most ten times a second.
  void show(std::string_view activity, std::string_view subject = {});
  // To be called before anything else is written.
  void clear();

 private:
  bool enabled_;
  bool visible_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace cedc::driver

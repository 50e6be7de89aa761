// Calls the roots of programs.ir, with numbers for arguments and results.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "runtime/machine.h"

extern "C" const ced_module plain_module;
extern "C" const ced_module optimized_module;
extern "C" const ced_module mixed_module;
extern "C" const ced_module bytecode_module;

namespace cedc {

inline const std::vector<const ced_module*> kModules = {&plain_module, &optimized_module,
                                                        &mixed_module, &bytecode_module};

class TestMachine {
 public:
  explicit TestMachine(ced_options options = {}, const ced_module& module = optimized_module)
      : module_(module), rt_(ced_runtime_new(&options), ced_runtime_free) {
    EXPECT_EQ(ced_load(rt_.get(), &module), CED_OK);
  }

  ced_status try_call(const std::string& name, const std::vector<int64_t>& arguments) {
    const std::string names = std::string(" ") + module_.data;
    const std::string before = names.substr(0, names.find(" " + name + " "));
    if (before == names) return CED_BAD_ARGUMENT;
    std::vector<ced_word> words(arguments.size());
    std::ranges::transform(arguments, words.begin(), ced_immediate);
    ced_word value = module_.roots[std::ranges::count(before, ' ')];
    const ced_status status = ced_apply(rt_.get(), value, words.data(), words.size(), &value);
    return status != CED_OK ? status : ced_force_immediate(rt_.get(), value, &result_);
  }

  int64_t call(const std::string& name, const std::vector<int64_t>& arguments) {
    EXPECT_EQ(try_call(name, arguments), CED_OK) << name;
    return result_;
  }

  int64_t result() const { return result_; }
  ced_stats stats() const { return ced_runtime_stats(rt_.get()); }
  ced_runtime* runtime() const { return rt_.get(); }

 private:
  const ced_module& module_;
  std::unique_ptr<ced_runtime, decltype(&ced_runtime_free)> rt_;
  int64_t result_ = 0;
};

inline constexpr size_t kMiB = size_t{1} << 20;
inline int64_t sum_below(int64_t n) { return n * (n - 1) / 2; }

}  // namespace cedc

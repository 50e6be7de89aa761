// What each Cedille type is in C, and the names that a library has given out.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "frontend/interface/description.h"

namespace cedc::backend {

class CTypes {
 public:
  CTypes(const interface::Types& types, std::string_view stem);

  const std::string& prefix() const { return prefix_; }  // With its underscore.
  // The name, or else the first of name_2, name_3, ... that is free.
  std::string claim(const std::string& name);

  // A ced_crossing.
  char crossing(interface::TypeIndex type) const;
  bool is_handle(interface::TypeIndex type) const;
  // uint64_t, bool or the name of a struct. The first mention of a handle's type adds it to used().
  const std::string& name(interface::TypeIndex type);
  std::string as_argument(interface::TypeIndex type);
  std::string as_result(interface::TypeIndex type);  // What a result parameter points to.

  const std::vector<interface::TypeIndex>& used() const { return used_; }

 private:
  const interface::Types& types_;
  std::string prefix_;
  std::set<std::string> taken_;
  std::map<interface::TypeIndex, std::string> names_;
  std::vector<interface::TypeIndex> used_;
};

}  // namespace cedc::backend

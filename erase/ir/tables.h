// Side tables, in which a pass keeps what it knows about globals and variables.
#pragma once

#include <deque>

#include "erase/ir/ir.h"

namespace cedc::ir {

// Has an entry for every key, also for those that are made later. It is as large as the program, so
// a pass makes one and not one for each definition.
template <class Key, class T>
class Table {
 public:
  T& operator[](const Key* key) {
    if (key->id >= items_.size()) items_.resize(key->id + 1);
    return items_[key->id];
  }

 private:
  std::deque<T> items_;  // References stay valid as it grows.
};

template <class T>
using GlobalMap = Table<Global, T>;
template <class T>
using VarMap = Table<Var, T>;

}  // namespace cedc::ir

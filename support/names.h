// The name interner: equal texts get equal ids, and ids are dense, so that they can index tables.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "support/arena.h"
#include "support/id.h"

namespace cedc {

using NameId = Id<struct NameTag>;

// `_`, the name of a binder that cannot be mentioned. Every table holds it.
inline constexpr NameId kWildcard{0};

class NameTable {
 public:
  NameTable();

  NameId intern(std::string_view text);
  // The id of `text`, or an invalid one if it was never interned.
  NameId find(std::string_view text) const;
  // The view lives as long as the table.
  std::string_view text(NameId name) const { return texts_[name]; }
  size_t size() const { return texts_.size(); }

 private:
  struct Slot {
    uint32_t hash = 0;
    NameId name;
  };

  size_t probe(std::string_view text, uint32_t hash) const;
  void rehash();

  Arena storage_;
  IdVector<NameId, std::string_view> texts_;
  std::vector<Slot> slots_;  // Open addressing. The size is a power of two.
};

}  // namespace cedc

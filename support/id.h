// Typed 32-bit ids, and the vector that hands them out.
#pragma once

#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <string_view>  // The lightest header that declares std::hash.
#include <utility>
#include <vector>

namespace cedc {

// `using TermId = Id<struct TermTag>;` makes a type that no other id converts to.
// A default-constructed id is invalid, and stands for "none".
template <typename Tag>
struct Id {
  static constexpr uint32_t kInvalid = UINT32_MAX;

  constexpr Id() = default;
  constexpr explicit Id(size_t position) : index(static_cast<uint32_t>(position)) {}

  constexpr bool valid() const { return index != kInvalid; }
  friend constexpr auto operator<=>(Id, Id) = default;

  uint32_t index = kInvalid;
};

// A vector indexed by one kind of id. Adding an element invalidates references to the others.
template <typename IdType, typename T>
class IdVector {
 public:
  IdType add(T value) {
    items_.push_back(std::move(value));
    return IdType(items_.size() - 1);
  }

  T& operator[](IdType id) {
    assert(contains(id));
    return items_[id.index];
  }
  const T& operator[](IdType id) const {
    assert(contains(id));
    return items_[id.index];
  }

  // For side tables: the element for `id`, after padding with default values up to it.
  T& grow_to(IdType id) {
    assert(id.valid());
    if (!contains(id)) items_.resize(size_t{id.index} + 1);
    return items_[id.index];
  }

  bool contains(IdType id) const { return id.index < items_.size(); }
  size_t size() const { return items_.size(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

 private:
  std::vector<T> items_;
};

}  // namespace cedc

template <typename Tag>
struct std::hash<cedc::Id<Tag>> {
  size_t operator()(cedc::Id<Tag> id) const noexcept { return id.index; }
};

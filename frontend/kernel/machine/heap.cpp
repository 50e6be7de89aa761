// Cheney's algorithm. A copied object becomes an indirection to its copy, and indirections are
// never copied.
#include "frontend/kernel/machine/heap.h"

#include <algorithm>
#include <cstring>

namespace cedc::core::machine {
namespace {

constexpr size_t kLeastRoom = size_t{256} << 10;  // It stays in the cache.

}  // namespace

void Heap::keep(Object*& pointer) {
  Object* object = pointer;
  while (object->kind == Kind::kIndirection) object = object->target;
  pointer = object;
  const auto offset =
      reinterpret_cast<uintptr_t>(object) - reinterpret_cast<uintptr_t>(space_.memory.get());
  if (object->permanent || offset < space_.size) return;
  pointer = static_cast<Object*>(std::memcpy(next_, object, Object::bytes(object->size)));
  next_ += Object::bytes(object->size);
  object->kind = Kind::kIndirection;
  object->target = pointer;
}

void Heap::collect(size_t bytes, size_t outside, FunctionRef<void()> roots) {
  // Everything may survive. Pages that are never touched cost nothing.
  const size_t used = next_ - space_.memory.get() + std::exchange(adopted_, 0);
  const size_t most = 2 * used + outside + bytes + kLeastRoom;
  if (spare_.size < most) {
    spare_ = {};
    spare_ = {std::unique_ptr<char[]>(new (std::nothrow) char[most + most / 2]), most + most / 2};
    if (spare_.memory == nullptr) throw GiveUp{};
  }
  std::swap(space_, spare_);
  next_ = space_.memory.get();
  roots();
  for (char* scan = space_.memory.get(); scan != next_;) {
    auto* object = reinterpret_cast<Object*>(scan);
    for (Object*& field : std::span(object->fields(), object->size)) keep(field);
    scan += Object::bytes(object->size);
  }
  // As much room as this collection had to look at, so that the cost for each step is constant.
  const size_t live = next_ - space_.memory.get();
  const size_t room = live + outside + bytes + kLeastRoom;
  require_within_limit(live + room);
  end_ = next_ + room;
}

}  // namespace cedc::core::machine

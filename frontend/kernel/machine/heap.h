// The machine's memory: a bump allocator and a copying collector.
#pragma once

#include <memory>

#include "frontend/kernel/machine/code.h"
#include "support/function_ref.h"

namespace cedc::core::machine {

class Heap {
 public:
  explicit Heap(size_t limit) : limit_(limit) {}

  bool has_room(size_t bytes) const { return bytes <= static_cast<size_t>(end_ - next_); }
  // There must be room. Its fields are left for the caller to fill.
  Object* make(Kind kind, size_t size, const Code* code = nullptr) {
    auto* object = new (next_) Object{kind, false, static_cast<uint32_t>(size)};
    object->code = code;
    next_ += Object::bytes(size);
    return object;
  }

  // Makes room for `bytes`. `roots` calls `keep` on each pointer that is held outside, and
  // `outside` is the memory that those take. Throws GiveUp past the limit.
  void collect(size_t bytes, size_t outside, FunctionRef<void()> roots);
  // Memory that grows by doubling or copying is needed twice.
  void require_within_limit(size_t bytes) const {
    if (2 * bytes > limit_) throw GiveUp{};
  }
  void keep(Object*& pointer);
  // Counts objects that were made elsewhere, and will be copied in.
  void adopt(size_t bytes) { adopted_ += bytes; }

 private:
  struct Space {
    std::unique_ptr<char[]> memory;
    size_t size = 0;
  };

  size_t limit_;
  size_t adopted_ = 0;
  Space space_;
  Space spare_;
  char* next_ = nullptr;
  char* end_ = nullptr;
};

}  // namespace cedc::core::machine

// The arena's slow paths: taking chunks from the system and giving them back.
#include "support/arena.h"

#include <algorithm>

namespace cedc {
namespace {

// Chunks double between these sizes, so that thousands of small arenas stay small.
constexpr size_t kFirstChunk = size_t{2} << 10;
constexpr size_t kLargestChunk = size_t{1} << 20;

}  // namespace

struct Arena::Chunk {
  Chunk* previous;
  size_t size;

  char* begin() { return reinterpret_cast<char*>(this + 1); }
};

Arena::~Arena() {
  rewind({});
  ::operator delete(spare_);
}

void Arena::grow(size_t bytes) {
  if (spare_ != nullptr && spare_->size >= bytes) {
    spare_->previous = chunk_;
    chunk_ = std::exchange(spare_, nullptr);
  } else {
    const size_t size = std::max(bytes, std::clamp(capacity_, kFirstChunk, kLargestChunk));
    chunk_ = new (::operator new(sizeof(Chunk) + size)) Chunk{chunk_, size};
  }
  next_ = chunk_->begin();
  limit_ = next_ + chunk_->size;
  capacity_ += chunk_->size;
}

void Arena::rewind(Mark mark) {
  while (chunk_ != mark.chunk) {
    capacity_ -= chunk_->size;
    ::operator delete(spare_);
    spare_ = std::exchange(chunk_, chunk_->previous);
  }
  next_ = mark.next;
  limit_ = chunk_ != nullptr ? chunk_->begin() + chunk_->size : nullptr;
}

void Arena::swap(Arena& other) noexcept {
  std::swap(next_, other.next_);
  std::swap(limit_, other.limit_);
  std::swap(chunk_, other.chunk_);
  std::swap(spare_, other.spare_);
  std::swap(capacity_, other.capacity_);
}

}  // namespace cedc

// The arena's slow paths: taking chunks from the system and giving them back.
#include "support/arena.h"

#include <algorithm>

#include "support/pages.h"

namespace cedc {
namespace {

// Chunks double from this size, so that thousands of small arenas stay small. From half a huge page
// on, they are whole huge pages.
constexpr size_t kFirstChunk = size_t{2} << 10;

// `bytes` is a multiple of kHugePage, and so is the address.
void* map_huge_pages(size_t bytes) {
  void* mapped =
      mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const size_t lead = -reinterpret_cast<uintptr_t>(mapped) % kHugePage;
  char* aligned = static_cast<char*>(mapped) + lead;
  if (lead != 0) munmap(mapped, lead);
  munmap(aligned + bytes, kHugePage - lead);
  prefer_huge_pages(aligned, bytes);
  return aligned;
}

}  // namespace

struct Arena::Chunk {
  Chunk* previous;
  size_t size;

  char* begin() { return reinterpret_cast<char*>(this + 1); }

  static Chunk* make(Chunk* previous, size_t least) {
    size_t whole = sizeof(Chunk) + least;
    const bool is_huge = whole >= kHugePage / 2;
    if (is_huge) whole += -whole % kHugePage;
    return new (is_huge ? map_huge_pages(whole) : ::operator new(whole))
        Chunk{previous, whole - sizeof(Chunk)};
  }

  static void release(Chunk* chunk) {
    if (chunk == nullptr || chunk->size < kHugePage / 2) return ::operator delete(chunk);
    munmap(chunk, sizeof(Chunk) + chunk->size);
  }
};

Arena::~Arena() {
  rewind({});
  Chunk::release(spare_);
}

void Arena::grow(size_t bytes) {
  if (spare_ != nullptr && spare_->size >= bytes) {
    spare_->previous = chunk_;
    chunk_ = std::exchange(spare_, nullptr);
  } else {
    chunk_ =
        Chunk::make(chunk_, std::max(bytes, std::clamp(capacity_, kFirstChunk, kHugePage / 2)));
  }
  next_ = chunk_->begin();
  limit_ = next_ + chunk_->size;
  capacity_ += chunk_->size;
}

void Arena::rewind(Mark mark) {
  while (chunk_ != mark.chunk) {
    capacity_ -= chunk_->size;
    Chunk::release(spare_);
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

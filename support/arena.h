// A bump allocator for trivially destructible nodes, freed all at once or back to a mark.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace cedc {

class Arena {
  struct Chunk;

 public:
  // The alignment of every allocation.
  static constexpr size_t kAlignment = 8;

  // A point in the arena's history, to rewind to.
  struct Mark {
    Chunk* chunk = nullptr;
    char* next = nullptr;
  };

  Arena() = default;
  Arena(Arena&& other) noexcept { swap(other); }
  Arena& operator=(Arena&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Arena();

  // Throws std::bad_alloc when the system has no more memory.
  void* allocate(size_t bytes) {
    bytes = (bytes + kAlignment - 1) & ~(kAlignment - 1);
    if (bytes > static_cast<size_t>(limit_ - next_)) [[unlikely]] {
      grow(bytes);
    }
    return std::exchange(next_, next_ + bytes);
  }

  // Brace-initialises a T.
  template <typename T, typename... Args>
  T* make(Args&&... args) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    return new (allocate(sizeof(T))) T{std::forward<Args>(args)...};
  }

  // `count` value-initialised elements.
  template <typename T>
  std::span<T> array(size_t count) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    T* items = static_cast<T*>(allocate(sizeof(T[1]) * count));
    for (size_t i = 0; i < count; ++i) ::new (static_cast<void*>(items + i)) T();
    return {items, count};
  }

  // A copy of a vector, a span or any other contiguous range.
  template <typename Range>
  auto copy(const Range& range) {
    using T = std::remove_cv_t<typename Range::value_type>;
    static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= kAlignment);
    if (range.empty()) return std::span<T>();
    const size_t bytes = std::span(range).size_bytes();
    void* items = std::memcpy(allocate(bytes), static_cast<const void*>(range.data()), bytes);
    return std::span<T>(static_cast<T*>(items), range.size());
  }

  std::string_view copy_text(std::string_view text) {
    const std::span<char> letters = copy(text);
    return {letters.data(), letters.size()};
  }

  Mark mark() const { return {chunk_, next_}; }
  // Frees everything allocated since `mark` was taken.
  void rewind(Mark mark);

  // The bytes handed out and not rewound, counting the unused tails of full chunks.
  size_t bytes_used() const { return capacity_ - static_cast<size_t>(limit_ - next_); }

 private:
  void grow(size_t bytes);
  void swap(Arena& other) noexcept;

  char* next_ = nullptr;
  char* limit_ = nullptr;
  Chunk* chunk_ = nullptr;
  Chunk* spare_ = nullptr;  // Kept by `rewind`, so that marks near a chunk's end cost no malloc.
  size_t capacity_ = 0;
};

}  // namespace cedc

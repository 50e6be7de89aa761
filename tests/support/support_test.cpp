// The arena, the name table and the big stack.
#include <gtest/gtest.h>

#include <stdexcept>
#include <string>

#include "support/arena.h"
#include "support/names.h"
#include "support/stack.h"

namespace cedc {
namespace {

TEST(Arena, KeepsObjectsAlignedAndIntactAcrossChunks) {
  Arena arena;
  std::vector<const uint64_t*> numbers;
  for (uint64_t i = 0; i < 10'000; ++i) {
    arena.allocate(i % 7 + 1);
    numbers.push_back(arena.make<uint64_t>(i));
  }
  for (uint64_t i = 0; i < numbers.size(); ++i) {
    ASSERT_EQ(reinterpret_cast<uintptr_t>(numbers[i]) % Arena::kAlignment, 0U);
    ASSERT_EQ(*numbers[i], i);
  }
}

TEST(Arena, RewindFreesOnlyWhatCameAfterTheMark) {
  Arena arena;
  const std::string_view kept = arena.copy_text("kept");
  const Arena::Mark mark = arena.mark();
  const size_t used = arena.bytes_used();
  EXPECT_EQ(arena.array<int>(3'000'000).back(), 0);
  EXPECT_GE(arena.bytes_used(), 12'000'000U);
  arena.rewind(mark);
  EXPECT_EQ(arena.bytes_used(), used);
  EXPECT_EQ(kept, "kept");
}

TEST(NameTable, GivesEqualTextsOneIdAsItGrows) {
  NameTable names;
  EXPECT_EQ(names.find("_"), kWildcard);
  for (size_t i = 1; i <= 5000; ++i) ASSERT_EQ(names.intern("x" + std::to_string(i)), NameId(i));
  EXPECT_EQ(names.intern("x17"), NameId(17));
  EXPECT_EQ(names.text(NameId(4000)), "x4000");
  EXPECT_FALSE(names.find("y").valid());
}

// The volatile read after the call keeps the frame alive.
size_t depth_until_low() {
  const volatile char frame[1024] = {1};
  if (stack_is_low()) return 0;
  const size_t below = depth_until_low();
  return below + frame[0];
}

TEST(BigStack, IsDeeperThanTheUsualOneAndSaysWhenItIsLow) {
  size_t depth = 0;
  run_on_big_stack([&] { depth = depth_until_low(); }, size_t{64} << 20);
  EXPECT_GT(depth, 16U << 10);
  EXPECT_LT(depth, 64U << 10);
  EXPECT_FALSE(stack_is_low());
}

TEST(BigStack, PassesAnExceptionToItsCaller) {
  EXPECT_THROW(run_on_big_stack([] { throw std::range_error("thrown"); }), std::range_error);
}

}  // namespace
}  // namespace cedc

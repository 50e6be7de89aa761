#include "tests/referee/generator/generator.h"

#include <gtest/gtest.h>

#include <random>

#include "tests/checker/fixture.h"

namespace cedc::referee {
namespace {

void expect_valid(const Case& generated) {
  Files files;
  files.session.set_overlay("generated.ced", generated.source);
  files.load("generated");
  EXPECT_EQ(files.rendered(), "") << generated.source;
  ASSERT_FALSE(generated.inputs.empty());
  for (const auto& row : generated.inputs) EXPECT_LE(row.size(), 4U);
  for (const std::string& name : generated.conversions) {
    EXPECT_NE(generated.source.find("\n" + name + " : "), std::string::npos) << name;
  }
}

TEST(Generator, MakesProgramsThatCheck) {
  for (uint64_t seed = 0; seed < 60; ++seed) expect_valid(generate(seed));
}

TEST(Generator, ReplaysItsOwnChoices) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const Case first = generate(seed), second = replay(first.choices);
    EXPECT_EQ(first.source, second.source);
    EXPECT_EQ(first.inputs, second.inputs);
    EXPECT_EQ(first.choices, second.choices);
  }
}

TEST(Generator, ReplaysAnyChoices) {
  expect_valid(replay({}));
  for (const uint32_t choice : {1U, 2U, 3U, ~0U}) expect_valid(replay(std::vector(5000, choice)));
  std::mt19937 random(1);
  for (int round = 0; round < 40; ++round) {
    std::vector<uint32_t> choices(random() % 400);
    for (uint32_t& choice : choices) choice = random();
    expect_valid(replay(choices));
  }
}

}  // namespace
}  // namespace cedc::referee

// The one source of variation in a generated program: random, or read back from an earlier run.
#pragma once

#include <cstdint>
#include <numeric>
#include <optional>
#include <random>
#include <utility>
#include <vector>

namespace cedc::referee::generator {

class Choices {
 public:
  explicit Choices(uint64_t seed) : random_(seed) {}
  explicit Choices(std::vector<uint32_t> script) : script_(std::move(script)) {}

  // The index of an alternative whose weight is not zero. What is recorded is its rank among
  // those, so a lower record is always an earlier alternative.
  size_t weighted(const std::vector<unsigned>& weights) {
    std::vector<size_t> open;
    for (size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] != 0) open.push_back(i);
    }
    if (open.size() == 1) return open[0];
    uint32_t rank = 0;
    if (random_) {
      uint64_t point = (*random_)() % std::accumulate(weights.begin(), weights.end(), 0U);
      while (point >= weights[open[rank]]) point -= weights[open[rank++]];
    } else if (made_.size() < script_.size()) {
      rank = script_[made_.size()] % open.size();
    }
    made_.push_back(rank);
    return open[rank];
  }

  size_t below(size_t count) { return weighted(std::vector<unsigned>(count, 1)); }
  bool percent(unsigned chance) { return weighted({100 - chance, chance}) == 1; }

  template <class T>
  T among(const std::vector<T>& items) {
    return items[below(items.size())];
  }

  const std::vector<uint32_t>& made() const { return made_; }

 private:
  std::optional<std::mt19937_64> random_;
  std::vector<uint32_t> script_;
  std::vector<uint32_t> made_;
};

}  // namespace cedc::referee::generator

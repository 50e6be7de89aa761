// The results of `cedc bench`, and their forms as a table and as JSON.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "driver/bench/statistics.h"

namespace cedc::driver::bench {

struct Point {
  uint64_t size = 0;
  std::vector<double> nanoseconds;  // One for each run. Never empty.
  uint64_t allocated_bytes = 0;
};

struct Series {
  std::string entry;
  std::vector<Point> points;  // By ascending size.
  std::string failure;        // Why the sizes after those are missing. Empty if none is.

  std::optional<Growth> time_growth() const;
  std::optional<Growth> allocation_growth() const;
};

struct Results {
  std::string file;
  std::vector<std::string> arguments;  // Those after the size.
  std::vector<Series> series;
};

// Three significant digits in the unit that suits, such as `12.5 ms`.
std::string duration_text(double nanoseconds);

std::string table_text(const Results& results);
std::string json_text(const Results& results);

}  // namespace cedc::driver::bench

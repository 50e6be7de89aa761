// The table has a row for each entry point and size, and below them a row of growth for each entry.
#include "driver/bench/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "frontend/syntax/unicode.h"

namespace cedc::driver::bench {
namespace {

using Json = nlohmann::ordered_json;
using Row = std::vector<std::string>;

template <typename Value>
std::optional<Growth> growth_of(const Series& series, const Value& value) {
  std::vector<Sample> samples;
  samples.reserve(series.points.size());
  for (const Point& point : series.points)
    samples.push_back({static_cast<double>(point.size), value(point)});
  return fit_growth(samples);
}

// The first column is flush left and the others flush right.
std::string aligned(const std::vector<Row>& rows) {
  std::vector<size_t> widths(rows.front().size());
  for (const Row& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      const auto is_start = [](char byte) { return (byte & 0xC0) != 0x80; };
      widths[i] = std::max<size_t>(widths[i], std::ranges::count_if(row[i], is_start));
    }
  }
  std::string text;
  for (const Row& row : rows) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

std::string ratio_text(const Point& point, const Series& first) {
  const auto base = std::ranges::find(first.points, point.size, &Point::size);
  if (base == first.points.end()) return "-";
  const double ratio = median(point.nanoseconds) / std::max(median(base->nanoseconds), 1.0);
  return ratio >= 100 ? fmt::format("{:.0f}", ratio) : fmt::format("{:.3g}", ratio);
}

std::string growth_text(const std::optional<Growth>& growth) {
  return growth ? growth->text() : "-";
}

Json growth_json(const std::optional<Growth>& growth) {
  return growth ? Json(growth->text()) : Json();
}

}  // namespace

std::optional<Growth> Series::time_growth() const {
  return unbent(growth_of(*this, [](const Point& point) { return median(point.nanoseconds); }),
                allocation_growth());
}

std::optional<Growth> Series::allocation_growth() const {
  return growth_of(*this,
                   [](const Point& point) { return static_cast<double>(point.allocated_bytes); });
}

std::string duration_text(double nanoseconds) {
  constexpr std::array kUnits = {"ns", "µs", "ms", "s"};
  constexpr double kRoundsUp = 999.5;
  size_t unit = 0;
  double value = nanoseconds;
  for (; value >= kRoundsUp && unit + 1 < kUnits.size(); ++unit) value /= 1000;
  return value >= kRoundsUp ? fmt::format("{:.0f} s", value)
                            : fmt::format("{:.3g} {}", value, kUnits[unit]);
}

std::string table_text(const Results& results) {
  std::vector<Row> points = {{"entry", "size", "time", "spread", "ratio", "bytes allocated"}};
  std::vector<Row> growths = {{"growth", "time", "bytes allocated"}};
  for (const Series& series : results.series) {
    const std::string entry = unicode::escape_unprintable(series.entry);
    for (const Point& point : series.points) {
      points.push_back({entry, fmt::to_string(point.size), duration_text(median(point.nanoseconds)),
                        fmt::format("±{:.1f}%", 100 * spread(point.nanoseconds)),
                        ratio_text(point, results.series.front()),
                        fmt::to_string(point.allocated_bytes)});
    }
    growths.push_back(
        {entry, growth_text(series.time_growth()), growth_text(series.allocation_growth())});
  }
  return aligned(points) + "\n" + aligned(growths);
}

std::string json_text(const Results& results) {
  Json entries = Json::array();
  for (const Series& series : results.series) {
    Json points = Json::array();
    for (const Point& point : series.points) {
      points.push_back({{"size", point.size},
                        {"median_nanoseconds", median(point.nanoseconds)},
                        {"spread", spread(point.nanoseconds)},
                        {"nanoseconds", point.nanoseconds},
                        {"allocated_bytes", point.allocated_bytes}});
    }
    entries.push_back({{"entry", series.entry},
                       {"time_growth", growth_json(series.time_growth())},
                       {"allocation_growth", growth_json(series.allocation_growth())},
                       {"failure", series.failure.empty() ? Json() : Json(series.failure)},
                       {"points", points}});
  }
  const Json document = {
      {"file", results.file}, {"arguments", results.arguments}, {"entries", entries}};
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace cedc::driver::bench

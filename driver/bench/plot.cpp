// The picture needs no script, style sheet or font, and has its own background, so that it reads
// the same in a README of either theme. Lines differ in marker as well as in colour.
#include "driver/bench/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "frontend/syntax/unicode.h"

namespace cedc::driver::bench {
namespace {

constexpr int kWidth = 860;
constexpr int kLeft = 84;
constexpr int kRight = 600;
constexpr int kTop = 56;
constexpr int kBottom = 376;
constexpr int kLegendRow = 26;
constexpr size_t kLongestLabel = 24;
constexpr size_t kLongestTitle = 84;
constexpr int kMostTicks = 9;

// Okabe and Ito's colours, which stay apart for colour-blind readers.
constexpr std::array kColours = {"#d55e00", "#0072b2", "#e69f00", "#009e73",
                                 "#cc79a7", "#56b4e9", "#000000"};
constexpr std::array kMarkers = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-4-4h8v8h-8z",
                                 "m0-5l5 9h-10z", "m0-5l5 5l-5 5l-5-5z"};

// Text from the user as XML character data, cut to `longest` characters.
std::string xml_text(std::string_view raw, size_t longest) {
  std::string text;
  size_t characters = 0;
  for (const char byte : unicode::escape_unprintable(raw)) {
    if ((byte & 0xC0) != 0x80 && ++characters > longest) return text + "…";
    switch (byte) {
      case '&': text += "&amp;"; break;
      case '<': text += "&lt;"; break;
      case '>': text += "&gt;"; break;
      default: text += byte;
    }
  }
  return text;
}

// Whole powers of ten, laid out between two coordinates.
class Axis {
 public:
  Axis(const std::vector<double>& values, int from, int to) : from_(from), to_(to) {
    if (values.empty()) return;
    const auto [least, most] = std::ranges::minmax(values);
    low_ = static_cast<int>(std::floor(decades(least)));
    high_ = std::max(low_ + 1, static_cast<int>(std::ceil(decades(most))));
  }

  double at(double value) const {
    return from_ + ((decades(value) - low_) / (high_ - low_) * (to_ - from_));
  }

  std::vector<double> ticks() const {
    std::vector<double> values;
    const int stride = 1 + ((high_ - low_ - 1) / kMostTicks);
    for (int power = low_; power <= high_; power += stride) values.push_back(std::pow(10, power));
    return values;
  }

 private:
  static double decades(double value) { return std::log10(std::max(value, 1.0)); }

  int from_;
  int to_;
  int low_ = 0;
  int high_ = 1;
};

std::string label(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y, anchor,
                     text);
}

std::string grid(const Axis& sizes, const Axis& times) {
  std::string lines;
  std::string labels;
  for (const double size : sizes.ticks()) {
    lines += fmt::format("M{:.1f} {}V{}", sizes.at(size), kTop, kBottom);
    labels += label(sizes.at(size), kBottom + 20, "middle", fmt::format("{:.7g}", size));
  }
  for (const double time : times.ticks()) {
    lines += fmt::format("M{} {:.1f}H{}", kLeft, times.at(time), kRight);
    labels += label(kLeft - 10, times.at(time) + 4, "end", duration_text(time));
  }
  return fmt::format("<path d='{}' stroke='#e0e0e0' fill='none'/>\n", lines) + labels +
         label((kLeft + kRight) / 2.0, kBottom + 44, "middle", "size") +
         fmt::format("<g transform='rotate(-90)'>{}</g>\n",
                     label((kTop + kBottom) / -2.0, 20, "middle", "time"));
}

std::string curve(const Series& series, size_t index, const Axis& sizes, const Axis& times) {
  const char* marker = kMarkers[index % kMarkers.size()];
  const int legend_x = kRight + 24;
  const int legend_y = kTop + 8 + (static_cast<int>(index) * kLegendRow);
  std::string line;
  std::string bars;
  std::string markers = fmt::format("M{} {}{}", legend_x + 13, legend_y, marker);
  for (const Point& point : series.points) {
    const double x = sizes.at(static_cast<double>(point.size));
    const double y = times.at(median(point.nanoseconds));
    const auto [fastest, slowest] = std::ranges::minmax(point.nanoseconds);
    line += fmt::format("{}{:.1f} {:.1f}", line.empty() ? 'M' : 'L', x, y);
    bars += fmt::format("M{:.1f} {:.1f}V{:.1f}", x, times.at(fastest), times.at(slowest));
    markers += fmt::format("M{:.1f} {:.1f}{}", x, y, marker);
  }
  const std::optional<Growth> growth = series.time_growth();
  return fmt::format(
             "<path d='{1}{2}M{3} {4}h26' stroke='{0}' stroke-width='2' fill='none'/>\n"
             "<path d='{5}' fill='{0}'/>\n",
             kColours[index % kColours.size()], line, bars, legend_x, legend_y, markers) +
         label(legend_x + 34, legend_y + 4, "start",
               xml_text(series.entry, kLongestLabel) + (growth ? ": " + growth->text() : ""));
}

}  // namespace

std::string plot_svg(std::string_view title, std::span<const Series> series) {
  std::vector<double> all_sizes;
  std::vector<double> all_times;
  for (const Series& one : series) {
    for (const Point& point : one.points) {
      all_sizes.push_back(static_cast<double>(point.size));
      all_times.insert(all_times.end(), point.nanoseconds.begin(), point.nanoseconds.end());
    }
  }
  const Axis sizes(all_sizes, kLeft, kRight);
  const Axis times(all_times, kBottom, kTop);
  const int height = std::max(kBottom + 60, kTop + (static_cast<int>(series.size()) * kLegendRow));
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {0} {1}' width='{0}' height='{1}' "
      "font-family='sans-serif' font-size='13' fill='#222222' role='img'>\n"
      "<title>{2}</title>\n"
      "<rect width='{0}' height='{1}' fill='#ffffff'/>\n"
      "<text x='{3}' y='32' font-size='16'>{2}</text>\n",
      kWidth, height, xml_text(title, kLongestTitle), kLeft);
  svg += grid(sizes, times);
  for (size_t i = 0; i < series.size(); ++i) svg += curve(series[i], i, sizes, times);
  return svg + "</svg>\n";
}

}  // namespace cedc::driver::bench

// Time against size, both on logarithmic axes, as an SVG picture.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "driver/bench/results.h"

namespace cedc::driver::bench {

// One line for each series, through its medians, with a bar from the fastest run to the slowest.
std::string plot_svg(std::string_view title, std::span<const Series> series);

}  // namespace cedc::driver::bench

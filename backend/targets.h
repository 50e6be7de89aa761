// The systems that cedc generates code for, by the names of their GNU toolchains.
#pragma once

#include <array>
#include <string_view>

namespace cedc {

struct TargetSystem {
  std::string_view name;
  std::string_view cross_packages;  // Debian's, for linking on another processor.
};

inline constexpr TargetSystem kAmd64 = {"x86_64-linux-gnu",
                                        "gcc-x86-64-linux-gnu libc6-dev-amd64-cross"};
inline constexpr TargetSystem kArm64 = {"aarch64-linux-gnu",
                                        "gcc-aarch64-linux-gnu libc6-dev-arm64-cross"};
inline constexpr std::array kTargetSystems = {kAmd64, kArm64};

#if defined(__aarch64__)
inline constexpr TargetSystem kHostSystem = kArm64;
#else
inline constexpr TargetSystem kHostSystem = kAmd64;
#endif

}  // namespace cedc

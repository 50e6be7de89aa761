// How a term, a type or a kind is to be written.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cedc {

struct Module;

struct PrintOptions {
  size_t width = SIZE_MAX;      // Longer text is broken into lines.
  size_t max_nodes = SIZE_MAX;  // Larger terms have their deepest parts elided with `…`.
  // Names are written as this module would write them: qualified if need be, and without the
  // arguments that its parameters and its imports supply. If null, nothing is left out.
  const Module* scope = nullptr;
};

}  // namespace cedc

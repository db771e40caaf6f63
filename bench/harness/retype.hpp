// The same graph in other element types.
#pragma once

#include <pairup/graph.hpp>
#include <string>
#include <vector>

namespace pairup::bench {

struct Types {
  std::string weights = "own";  ///< One of weight_type_names().
  int index_bits = 32;          ///< Of the targets: 32 or 64.

  bool operator==(const Types&) const = default;
};

/// own (as generated or read), f64, f32, i64, i32 and none.
[[nodiscard]] const std::vector<std::string>& weight_type_names();

/// Shares the arrays that need no change. Weights that an integer type cannot hold are scaled to fill its range and
/// rounded away from zero, and floats are clamped, so ties may appear but no edge changes its sign.
[[nodiscard]] Graph retype(const Graph& graph, const Types& types);

}  // namespace pairup::bench

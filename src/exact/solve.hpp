// One run of the solver, on one grid.
#pragma once

#include <cstdint>
#include <pairup/io.hpp>

#include "exact/grid.hpp"
#include "exact/plan.hpp"
#include "pricing/blocks.hpp"
#include "verify/certificate.hpp"

namespace pairup::exact {

struct Task {
  const GraphView& graph;
  graph::Goal goal;
  const pricing::Blocks& blocks;
  Plan plan;
  /// In arcs read. If that runs out, the pairs are valid and the prices cover every edge, but there is a gap.
  std::int64_t budget = INT64_MAX / 2;
  /// Use no odd set but blossoms, so that a two-sided graph has none.
  bool only_blossoms = false;
  Progress progress{};
};

struct Solution {
  runtime::Buffer<Node> mates;
  certificate::Optimality proof;
};

/// For std::int64_t and graph::Wide, each compiled in a file of its own. Throws PriceOverflow.
template <class Price>
[[nodiscard]] Solution solve(const Task& task, const Grid& grid);

}  // namespace pairup::exact

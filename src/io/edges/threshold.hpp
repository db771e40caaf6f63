// Leaves edges out of a graph by their weight.
#pragma once

#include <limits>
#include <pairup/io.hpp>

#include "runtime/team.hpp"

namespace pairup::io {

struct WeightRange {
  double least = -std::numeric_limits<double>::infinity(), most = std::numeric_limits<double>::infinity();
  bool by_magnitude = false;
  bool drops_weights = false;
};

/// The same nodes, and the edges in the range, in the same order. Loops go too. The graph must be sound.
[[nodiscard]] Graph keep_between(const GraphView& graph, WeightRange range, runtime::Team& team);

/// Applies ReadOptions::threshold, if it is set, and counts again what is ignored. Throws Error if it is NaN.
void apply_threshold(NamedGraph& file, const ReadOptions& options, runtime::Team& team);

}  // namespace pairup::io

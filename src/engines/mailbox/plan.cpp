#include "engines/mailbox/plan.hpp"

#include <algorithm>
#include <array>

namespace pairup::engines::mailbox {
namespace {

struct Sample {
  std::size_t rows = 0;       ///< With at least one arc.
  std::size_t tied_rows = 0;  ///< With several heaviest arcs.
  std::size_t long_rows = 0;
  std::size_t arcs = 0;
  std::size_t near_arcs = 0;
};

Sample sample_rows(const Rows& rows, Range nodes) {
  constexpr graph::Arc most_arcs = 48;
  const Node count = std::clamp<Node>(nodes.size() / 128, 8, 256);
  Sample sample;
  Requests arcs;
  for (Node taken = 0; taken < count; ++taken) {
    // Steps of the golden ratio never fall in with the period of a grid.
    const auto node = static_cast<Node>(nodes.first + (std::uint64_t{(taken + 1) * 0x9e3779b9U} * nodes.size() >> 32));
    const graph::Arc begin = rows.offsets[node];
    const graph::Arc end = rows.offsets[node + 1];
    if (begin >= end || end > rows.graph.arc_count()) continue;
    const graph::Arc length = std::min(end - begin, most_arcs);
    arcs.size = 0;
    rows.sift(std::array{Scan{begin, rows.scale.least(), length, node}}, arcs);
    if (arcs.size == 0) continue;

    const std::span heads(arcs.heads, arcs.size);
    ++sample.rows;
    sample.tied_rows += std::ranges::count(heads, std::ranges::max(heads)) > 1;
    sample.long_rows += length == most_arcs;
    sample.arcs += arcs.size;
    for (std::size_t at = 0; at < arcs.size; ++at) {
      const Node target = arcs[at].target();
      sample.near_arcs += std::max(node, target) - std::min(node, target) <= nodes.size() / 16;
    }
  }
  return sample;
}

}  // namespace

Plan choose_plan(const Rows& rows, Range nodes) {
  if (nodes.size() == 0) return Plan::waves;
  const Sample sample = sample_rows(rows, nodes);
  const bool tied = 2 * sample.tied_rows > sample.rows;
  if (2 * sample.near_arcs > sample.arcs) return tied ? Plan::turns : Plan::regions;
  return 2 * sample.long_rows > sample.rows ? Plan::heavy_first : Plan::waves;
}

}  // namespace pairup::engines::mailbox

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
  std::size_t tied_arcs = 0;  ///< The heaviest of those rows.
  std::size_t near_arcs = 0;
  std::size_t near_distance = 0;  ///< Of all those together.
  std::size_t rising_arcs = 0;    ///< To a higher node.
  std::uint32_t rests = 0;        ///< All of them, or-ed.
  Score top = 0;
  std::size_t top_rows = 0;  ///< With an arc of that score.
};

Sample sample_rows(const Rows& rows, Range nodes) {
  constexpr graph::Arc most_arcs = 48;
  const Node count = std::min(nodes.size(), std::clamp<Node>(nodes.size() / 128, 8, 256));
  Sample sample{.top = rows.scale.least()};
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
    const auto ties = static_cast<std::size_t>(std::ranges::count(heads, std::ranges::max(heads)));
    sample.tied_rows += ties > 1;
    sample.tied_arcs += ties > 1 ? ties : 0;
    sample.long_rows += length == most_arcs;
    sample.arcs += arcs.size;
    Score top = rows.scale.least();
    for (std::size_t at = 0; at < arcs.size; ++at) {
      top = std::max(top, arcs[at].score());
      const Node target = arcs[at].target();
      if (const Node distance = std::max(node, target) - std::min(node, target); distance <= nodes.size() / 16) {
        ++sample.near_arcs;
        sample.near_distance += distance;
      }
      sample.rests |= arcs[at].rest();
      sample.rising_arcs += target > node;
    }
    if (top > sample.top) sample.top_rows = 0;
    sample.top = std::max(sample.top, top);
    sample.top_rows += top == sample.top;
  }
  return sample;
}

}  // namespace

Outlook look_at(const Rows& rows, Range nodes, int lanes, const Tuning& tuning) {
  const Sample sample = sample_rows(rows, nodes);
  // A few far neighbours are enough to make waiting for memory the main cost.
  const bool near = 8 * sample.near_arcs > 7 * sample.arcs;
  const bool mostly_near = 2 * sample.near_arcs > sample.arcs;
  const bool tied = 3 * sample.tied_rows > 2 * sample.rows;
  // Ties among far neighbours make only short chains, so enough lanes do better side by side than in turn.
  constexpr int most_lanes_in_turn = 8;
  const bool in_turn = mostly_near || lanes <= most_lanes_in_turn;

  Plan plan = near ? Plan::regions : 2 * sample.long_rows > sample.rows ? Plan::heavy_first : Plan::waves;
  if (mostly_near && tied) plan = Plan::turns;
  bool top_class = in_turn && tied && 2 * sample.top_rows > sample.rows;
  if (tuning.plan) {
    top_class = tuning.plan == Plan::top_class;
    if (!top_class) plan = *tuning.plan;
  }
  // It relies on every lower node being in this process, and on a symmetry that it does not see: one triangle of a
  // matrix must go the way that finds it out.
  top_class &= nodes.size() == rows.graph.node_count() && sample.rising_arcs != 0 && sample.rising_arcs != sample.arcs;
  return {.plan = plan,
          .top_class = top_class,
          .near = near,
          .flat = 2 * sample.tied_arcs > sample.arcs,
          .short_doubles = rows.scale.of_doubles() && sample.rests == 0,
          .distance = sample.near_distance / std::max<std::size_t>(sample.near_arcs, 1),
          .top = sample.top};
}

}  // namespace pairup::engines::mailbox

#include "engines/mailbox/plans/outlook.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace pairup::engines::mailbox {
namespace {

/// Past this, taking turns costs more than the drops that it saves.
constexpr int most_lanes_in_turn = 4;

/// The arcs of one score, and the rows that have any.
struct Class {
  Score score;
  std::size_t arcs = 0, rows = 0;

  void add(Score other, std::size_t count, bool replaces) {
    if (replaces) *this = {other};
    if (other == score) arcs += count, ++rows;
  }
};

struct Sample {
  std::size_t rows = 0, arcs = 0;
  std::size_t alike_rows = 0;  ///< With the same distances to their neighbours as the one before, as in a grid.
  std::size_t tied_arcs = 0;   ///< With the arc before.
  std::size_t near_arcs = 0;
  std::size_t near_distance = 0;  ///< Of all those together.
  std::size_t rising_arcs = 0;    ///< To a higher node.
  Class top{INT64_MIN}, bottom{INT64_MAX};
};

Sample sample_rows(const Rows& rows, Range nodes) {
  constexpr graph::Arc most_arcs = 32;
  const auto count = std::min<graph::Arc>(nodes.size(), std::clamp<graph::Arc>(rows.graph.arc_count() / 8192, 12, 256));
  Sample sample;
  Requests arcs;
  std::size_t last_distance = 0;
  for (Node taken = 0; taken < count; ++taken) {
    // Steps of the golden ratio never fall in with the period of a grid.
    const auto node = static_cast<Node>(nodes.first + (std::uint64_t{(taken + 1) * 0x9e3779b9U} * nodes.size() >> 32));
    const graph::Arc begin = rows.offsets[node];
    const graph::Arc end = rows.offsets[node + 1];
    if (begin >= end || end > rows.graph.arc_count()) continue;
    arcs.size = 0;
    rows.sift(std::array{Scan{begin, rows.scale.least(), std::min(end - begin, most_arcs), node}}, arcs);
    if (arcs.size == 0) continue;

    std::array<Score, most_arcs> room;
    const std::span scores(room.data(), arcs.size);
    std::size_t all_distance = 0;
    for (std::size_t at = 0; at < arcs.size; ++at) {
      scores[at] = arcs[at].score();
      const Node target = arcs[at].target();
      const Node distance = std::max(node, target) - std::min(node, target);
      const bool near = distance <= nodes.size() / 16;
      sample.tied_arcs += at != 0 && scores[at] == scores[at - 1] ? 1 : 0;
      all_distance += distance;
      sample.near_arcs += near ? 1 : 0;
      sample.near_distance += near ? distance : 0;
      sample.rising_arcs += target > node ? 1 : 0;
    }
    ++sample.rows;
    sample.arcs += arcs.size;
    sample.alike_rows += std::exchange(last_distance, all_distance) == all_distance ? 1 : 0;
    const auto [low, high] = std::ranges::minmax(scores);
    sample.top.add(high, static_cast<std::size_t>(std::ranges::count(scores, high)), high > sample.top.score);
    sample.bottom.add(low, static_cast<std::size_t>(std::ranges::count(scores, low)), low < sample.bottom.score);
  }
  return sample;
}

}  // namespace

Outlook look_at(const Rows& rows, Range nodes, int lanes, const Tuning& tuning) {
  const Sample sample = sample_rows(rows, nodes);
  // A few far neighbours are enough to make waiting for memory the main cost.
  const bool near = 8 * sample.near_arcs > 7 * sample.arcs;
  const bool mostly_tied = 4 * sample.bottom.arcs > 3 * sample.arcs;
  Outlook outlook{.plan = Plan::in_order,
                  .tie = {},
                  .distance = sample.near_distance / std::max<std::size_t>(sample.near_arcs, 1),
                  .tied = 3 * sample.tied_arcs > sample.arcs - sample.rows,
                  .cached = nodes.size() <= tuning.cached_nodes,
                  .long_rows = rows.graph.arc_count() > std::uint64_t{tuning.long_row} * nodes.size()};
  // The other plans take a node's id for its place.
  if (rows.precedence.seeded()) return outlook;
  if (!outlook.tied || (!mostly_tied && !outlook.cached)) outlook.plan = Plan::waves;
  if (near) outlook.plan = Plan::regions;

  // In a grid, a tie that one region settles the region before it could undo, all the way through.
  const bool grid = 2 * sample.alike_rows > sample.rows;
  const bool few_lanes = lanes <= most_lanes_in_turn;
  const Tie top{sample.top.score, false, grid}, bottom{sample.bottom.score, sample.bottom.score != top.score, grid};
  if (grid ? 4 * sample.top.rows > 3 * sample.rows : 2 * sample.top.rows > sample.rows && few_lanes) outlook.tie = top;
  if (mostly_tied && few_lanes) outlook.tie = bottom;

  if (tuning.plan == Plan::ties_first) {
    outlook.tie = 2 * sample.bottom.arcs > sample.arcs ? bottom : top;
  } else if (tuning.plan) {
    outlook.plan = *tuning.plan;
    outlook.tie = {};
  }
  // It relies on every lower node being in this process, and on a symmetry that it does not see: one triangle of a
  // matrix must go the way that finds it out.
  if (nodes.size() != rows.graph.node_count() || sample.rising_arcs == 0 || sample.rising_arcs == sample.arcs)
    outlook.tie = {};
  return outlook;
}

}  // namespace pairup::engines::mailbox

// The plain plan: a counter deals out the nodes in the order in which they win ties, so that a tie seldom drops
// anyone, and each lane follows its own drops to their end. For graphs with many ties, and for every seed.
#include <array>
#include <numeric>

#include "engines/mailbox/plans/plans.hpp"

namespace pairup::engines::mailbox {
namespace {

void start_places(const Crew& crew, Handler& handler, std::size_t begin, std::size_t end) {
  const Rows& rows = crew.rows;
  std::array<Node, most_rows> room;
  for (; begin < end; begin += crew.batch) {
    std::size_t count = 0;
    for (const Node node : std::span(rows.precedence.nodes + begin, std::min(crew.batch, end - begin))) {
      // The rows of a tile are together, but the processor cannot see that from the order in which they are read.
      rows.prefetch(rows.offsets[node]);
      room[count] = node;
      count += crew.arrays.own.contains(node) ? 1 : 0;
    }
    handler.settle({room.data(), count});
  }
}

}  // namespace

void start_in_order(const Crew& crew, Handler& handler, Range nodes) {
  std::array<Node, most_rows> room;
  crew.for_batches(nodes.first, nodes.last, [&](Range batch) {
    crew.arrays.prefetch_beyond(batch);
    crew.rows.check(batch);
    std::iota(room.data(), room.data() + batch.size(), batch.first);
    handler.settle({room.data(), batch.size()});
  });
}

void run_in_order(Crew& crew) {
  crew.open_all();
  if (crew.rows.precedence.seeded()) {
    crew.team.for_blocks(crew.rows.graph.node_count(), crew.tuning.block, [&](Node first, Node last, int) {
      crew.rows.check({first, last});
    });
    const std::size_t block = std::min<std::size_t>(crew.tuning.block, 4 * crew.batch);
    return crew.team.for_blocks(crew.rows.graph.node_count(), block, [&](std::size_t begin, std::size_t end, int lane) {
      start_places(crew, crew.handler(lane), begin, end);
    });
  }
  if (crew.team.size() == 1) return start_in_order(crew, crew.handler(0), crew.arrays.own);
  const std::vector<Node> cuts = crew.blocks();
  crew.team.for_blocks(cuts.size() - 1, 1, [&](std::size_t block, std::size_t, int lane) {
    start_in_order(crew, crew.handler(lane), {cuts[block], cuts[block + 1]});
  });
}

}  // namespace pairup::engines::mailbox

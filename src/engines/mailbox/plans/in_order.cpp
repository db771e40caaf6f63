// The plain plan: a counter deals out the nodes in the order in which they win ties, and each asks at once the best
// neighbour that would accept it. So a tie seldom drops anyone, and a hub that holds a good request gets few more. Each
// lane follows its own drops to their end.
#include <array>

#include "engines/mailbox/plans/plans.hpp"

namespace pairup::engines::mailbox {
namespace {

/// Has the own nodes ask that node_at() gives for the numbers from `begin` to `end`.
template <class NodeAt>
void ask_in_order(const Crew& crew, Handler& handler, std::size_t begin, std::size_t end, NodeAt node_at) {
  // The nodes that one batch drops ask again at the head of the next, by which time their rows are on their way from
  // memory.
  const std::size_t batch = std::min(crew.batch, longest_batch_in_order);
  std::array<Node, 2 * longest_batch_in_order> asking;
  std::size_t count = 0;
  while (begin < end) {
    if (count < batch) {
      for (const std::size_t last = std::min(end, begin + batch); begin < last; ++begin) {
        asking[count] = node_at(begin);
        count += crew.arrays.own.contains(asking[count]) ? 1 : 0;
      }
    }
    count = handler.ask_once({asking.data(), count});
  }
  handler.ask_until_done({asking.data(), count});
}

}  // namespace

void start_in_order(const Crew& crew, Handler& handler, Range nodes) {
  ask_in_order(crew, handler, nodes.first, nodes.last, [](std::size_t node) { return static_cast<Node>(node); });
}

void run_in_order(Crew& crew) {
  crew.open_all();
  if (const graph::Precedence precedence = crew.rows.precedence; precedence.seeded()) {
    // Small blocks keep the lanes near each other in the tie order.
    constexpr std::size_t batches_in_block = 4;
    const std::size_t block = std::min<std::size_t>(crew.tuning.block, batches_in_block * crew.batch);
    return crew.team.for_blocks(crew.rows.graph.node_count(), block, [&](std::size_t begin, std::size_t end, int lane) {
      ask_in_order(crew, crew.handler(lane), begin, end,
                   [&](std::size_t position) { return precedence.nodes[position]; });
    });
  }
  if (crew.team.size() == 1) return start_in_order(crew, crew.handler(0), crew.arrays.own);
  const std::vector<Node> cuts = crew.blocks();
  crew.team.for_blocks(cuts.size() - 1, 1, [&](std::size_t block, std::size_t, int lane) {
    start_in_order(crew, crew.handler(lane), {cuts[block], cuts[block + 1]});
  });
}

}  // namespace pairup::engines::mailbox

#include "engines/protocol/protocol.hpp"

#include <optional>
#include <utility>
#include <vector>

#include "engines/protocol/lane.hpp"
#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"

namespace pairup::engines::protocol {
namespace {

template <class Schedule>
Stats exchange_messages(const GraphView& view, const Neighbourhoods& known, PeerStates& states, runtime::Team& team,
                        const Trace& trace, const Tuning& tuning) {
  Network<Schedule> network{
      team, tuning, trace, known, states, {view, known, team}, runtime::ReadyQueue<Schedule>(view.node_count())};
  std::vector<Stats> received(static_cast<std::size_t>(team.size()));
  try {
    team.run([&](int lane) { received[static_cast<std::size_t>(lane)] = Lane(network).run(); });
  } catch (const OneSidedEdge&) {
    graph::throw_fault(view);
  }
  Stats stats{.threads = team.size()};
  for (const Stats& part : received) {
    stats.requests += part.requests;
    stats.drops += part.drops;
  }
  return stats;
}

/// Of repeated edges, the value of the one that goes first.
double pair_value(const GraphView& view, Node node, Node mate, Order order) {
  return graph::visit(view, [=](const auto& csr) {
    std::optional<graph::Rank> best;
    double value = 0;
    for (graph::Arc arc = csr.offsets[node], last = csr.offsets[node + 1]; arc < last; ++arc) {
      if (csr.targets[arc] != mate || !graph::may_pair(csr.weights[arc], order)) continue;
      if (const graph::Rank rank = graph::rank_of(csr.weights[arc], order); rank > best) {
        best = rank;
        value = graph::value_of(csr.weights[arc], order);
      }
    }
    return value;
  });
}

struct alignas(runtime::cache_line) Tally {
  graph::ExactSum weight;
  std::size_t pairs = 0;
  bool all_stopped = true;
};

Tally tally_pairs(const GraphView& view, Order order, const Neighbourhoods& known, const PeerStates& states,
                  runtime::Team& team) {
  constexpr std::size_t block = 4096;
  std::vector<Tally> parts(static_cast<std::size_t>(team.size()));
  team.for_blocks(view.node_count(), block, [&](std::size_t first, std::size_t last, int lane) {
    Tally& part = parts[static_cast<std::size_t>(lane)];
    for (auto node = static_cast<Node>(first); node < last; ++node) {
      part.all_stopped &= states.choices[node] == known.preferences(node).size();
      if (const Node mate = states.mates[node]; mate != unmatched && node < mate) {
        part.weight.add(pair_value(view, node, mate, order));
        ++part.pairs;
      }
    }
  });
  Tally total;
  for (const Tally& part : parts) {
    total.weight.add(part.weight);
    total.pairs += part.pairs;
    total.all_stopped &= part.all_stopped;
  }
  return total;
}

}  // namespace

Matching match(const GraphView& graph, Order order, runtime::Team& team, const Trace& trace, const Tuning& tuning) {
  graph::check_bounds(graph, team);
  const Neighbourhoods known(graph, order, team);
  PeerStates states(graph);
  const Stats stats = team.observed()
                          ? exchange_messages<runtime::Observed>(graph, known, states, team, trace, tuning)
                          : exchange_messages<runtime::Unobserved>(graph, known, states, team, trace, tuning);
  const Tally tally = tally_pairs(graph, order, known, states, team);
  // Nodes can wait for each other in a ring only if the two ends of an edge disagree on its weight.
  if (!tally.all_stopped) graph::throw_fault(graph);
  return detail::Access::matching(std::move(states.mates), tally.pairs, tally.weight.rounded(), stats);
}

}  // namespace pairup::engines::protocol

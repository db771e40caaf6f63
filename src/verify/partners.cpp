// No pairs can gain more than each node's price times its room, plus what each edge is worth beyond its ends' prices.
// The gap to that bound is a sum over the nodes that have room left, and the edges that are on the wrong side of it.
#include "verify/partners.hpp"

#include <algorithm>
#include <vector>

#include "graph/csr.hpp"
#include "graph/exact_sum.hpp"
#include "graph/partners.hpp"

namespace pairup::certificate {
namespace {

using graph::Arc;
using graph::Wide;

struct alignas(runtime::cache_line) Tally {
  LongNumber gap, magnitude;
  graph::ExactSum weight;
  bool sound = true;
};

template <class Csr>
void tally_row(const Csr& csr, Node node, std::span<const Node> partners, Node room, const Optimality& proof,
               Tally& tally) {
  const Wide price = proof.prices[node];
  tally.sound &= price >= 0 && partners.size() <= room;
  if (price > 0 && partners.size() < room)
    tally.gap.add({price, proof.unit}, static_cast<std::int64_t>(room - partners.size()));
  auto next = partners.begin();
  for (Arc arc = csr.offsets[node], end = csr.offsets[node + std::size_t{1}]; arc < end; ++arc) {
    const auto other = static_cast<Node>(csr.targets[arc]);
    const bool paired = next != partners.end() && *next == other;
    next += paired ? 1 : 0;
    if (other <= node) continue;
    const Dyadic gain = Dyadic::of(graph::gain_of(csr.weights[arc], proof.goal.order));
    const Wide paid = price + proof.prices[other] - proof.bonus;
    if (gain.is_at_most(paid, proof.unit) == paired) {
      tally.gap.add({paid, proof.unit}, paired ? 1 : -1);
      tally.gap.add(gain, paired ? -1 : 1);
    }
    if (!paired) continue;
    tally.sound &= graph::may_pair(csr.weights[arc], proof.goal);
    tally.magnitude.add(gain.digits < 0 ? -gain : gain);
    tally.weight.add(graph::value_of(csr.weights[arc], proof.goal.order));
  }
  tally.sound &= next == partners.end();
}

/// A walk from a node with room, over edges that are free and paired in turn, to a node with room. In a graph with odd
/// cycles it may use an edge twice, so only finding none proves anything.
bool has_augmenting_walk(const GraphView& graph, const graph::Room& room, const detail::Partners& partners,
                         const runtime::Team& team) {
  const auto has_room = [&](Node node) { return graph::partners_of(partners, node).size() < room[node]; };
  std::vector<bool> lacks(graph.node_count()), gains(graph.node_count());
  std::vector<Node> lacking;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (has_room(node)) lacks[node] = true, lacking.push_back(node);
  }
  const graph::Offsets offsets(detail::Access::offsets(graph)), targets(detail::Access::targets(graph));
  while (!lacking.empty()) {
    team.checkpoint();
    const Node node = lacking.back();
    lacking.pop_back();
    const std::span<const Node> own = graph::partners_of(partners, node);
    for (Arc arc = offsets[node]; arc < offsets[node + std::size_t{1}]; ++arc) {
      const auto other = static_cast<Node>(targets[arc]);
      if (other == node || gains[other] || std::ranges::binary_search(own, other)) continue;
      if (has_room(other)) return true;
      gains[other] = true;
      for (const Node loser : graph::partners_of(partners, other)) {
        if (!lacks[loser]) lacks[loser] = true, lacking.push_back(loser);
      }
    }
  }
  return false;
}

}  // namespace

Finding examine(const GraphView& graph, const graph::Room& room, const detail::Partners& partners,
                const Optimality& proof, runtime::Team& team) {
  if (std::string fault = check_shape(graph, proof); !fault.empty()) return {std::move(fault)};
  if (!proof.sets.empty()) return {"it has odd sets, so it is not for a graph with capacities"};
  std::vector<Tally> lanes(static_cast<std::size_t>(team.size()));
  team.for_blocks(graph.node_count(), 512, [&](Node begin, Node end, int lane) {
    graph::visit(graph, [&](const auto& csr) {
      for (Node node = begin; node < end; ++node)
        tally_row(csr, node, graph::partners_of(partners, node), room[node], proof, lanes[lane]);
    });
  });
  Tally all;
  for (const Tally& lane : lanes) {
    all.gap.add(lane.gap);
    all.magnitude.add(lane.magnitude);
    all.weight.add(lane.weight);
    if (!lane.sound) return {"a price is negative, or the pairs are not valid"};
  }
  if (proof.goal.most_pairs && has_augmenting_walk(graph, room, partners, team)) return {"there may be more pairs"};

  Finding found{.pairs = partners.offsets.span().back() / 2, .weight = all.weight.rounded(), .bound = all.gap};
  found.bound.add(all.magnitude);
  if (is_closed(graph, proof.goal, all.gap, all.magnitude)) return found;
  found.fault = "its prices leave room for better pairs";
  found.only_gap = true;
  found.magnitude = all.magnitude.rounded_up();
  return found;
}

}  // namespace pairup::certificate

#include "engines/protocol/neighbourhoods.hpp"

#include <algorithm>
#include <functional>

namespace pairup::engines::protocol {
namespace {

using graph::RankedArc;

void gather_pairable(const GraphView& view, Node node, Order order, std::vector<RankedArc>& arcs) {
  graph::visit(view, [&](const auto& csr) {
    const graph::Arc first = csr.offsets[node];
    const graph::Arc last = csr.offsets[node + 1];
    arcs.resize(last - first);
    std::size_t kept = 0;
    for (graph::Arc arc = first; arc < last; ++arc) {
      const auto neighbour = static_cast<Node>(csr.targets[arc]);
      if (neighbour != node && graph::may_pair(csr.weights[arc], order)) {
        arcs[kept++] = {graph::rank_of(csr.weights[arc], order), neighbour};
      }
    }
    arcs.resize(kept);
  });
}

/// Of repeats, the one that goes first stays.
void sort_by_neighbour(std::vector<RankedArc>& arcs) {
  if (std::ranges::adjacent_find(arcs, std::greater_equal{}, &RankedArc::neighbour) == arcs.end()) return;
  std::ranges::sort(arcs, [](const RankedArc& a, const RankedArc& b) {
    return a.neighbour != b.neighbour ? a.neighbour < b.neighbour : goes_before(a, b);
  });
  arcs.erase(std::ranges::unique(arcs, {}, &RankedArc::neighbour).begin(), arcs.end());
}

/// Writes the neighbours in the edge order.
void order_neighbours(std::vector<RankedArc>& arcs, Port* ordered) {
  // A short row is placed by counting, since a sort would mispredict half its branches.
  constexpr std::size_t longest_counted = 32;
  if (arcs.size() > longest_counted) {
    std::ranges::sort(arcs, [](const RankedArc& a, const RankedArc& b) { return goes_before(a, b); });
    std::ranges::transform(arcs, ordered, &RankedArc::neighbour);
    return;
  }
  for (const RankedArc& arc : arcs) {
    ordered[std::ranges::count_if(arcs, [&](const RankedArc& other) { return goes_before(other, arc); })] =
        arc.neighbour;
  }
}

}  // namespace

Neighbourhoods::Neighbourhoods(const GraphView& view, Order order, runtime::Team& team)
    : rows_(view.node_count()), neighbours_(view.arc_count()), preferences_(view.arc_count()) {
  constexpr std::size_t block = 256;
  team.for_blocks(view.node_count(), block, [&](std::size_t first, std::size_t last, int /*lane*/) {
    std::vector<RankedArc> arcs;
    for (auto node = static_cast<Node>(first); node < last; ++node) {
      gather_pairable(view, node, order, arcs);
      fill_row(node, view.offset(node), arcs);
    }
  });
}

void Neighbourhoods::fill_row(Node node, graph::Arc first, std::vector<RankedArc>& arcs) {
  sort_by_neighbour(arcs);
  rows_[node] = {first, static_cast<Port>(arcs.size())};
  // Ports rise with the ids, so they break ties in the same way.
  for (Port port = 0; port < arcs.size(); ++port) neighbours_[first + port] = std::exchange(arcs[port].neighbour, port);
  order_neighbours(arcs, preferences_.data() + first);
}

}  // namespace pairup::engines::protocol

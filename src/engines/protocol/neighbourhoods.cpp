#include "engines/protocol/neighbourhoods.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <pairup/error.hpp>
#include <string>
#include <utility>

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
  const auto repeats = [](const RankedArc& a, const RankedArc& b) { return a.neighbour == b.neighbour; };
  arcs.erase(std::unique(arcs.begin(), arcs.end(), repeats), arcs.end());
}

/// Places each port by counting those that go before it, since a sort would mispredict half its branches. The count
/// sees only the leading bits in which the ranks differ, so near ties may come out in the wrong order.
template <std::size_t Width>
void place_roughly(std::span<const RankedArc> arcs, Port* ordered) {
  constexpr int rank_bits = 31 - std::countr_zero(Width);
  graph::Rank differing = 0;
  for (const RankedArc& arc : arcs) differing |= arc.rank ^ arcs[0].rank;
  const int shift = std::max(0, 64 - std::countl_zero(differing) - rank_bits);

  std::array<std::int32_t, Width> keys{};
  for (Port port = 0; port < arcs.size(); ++port) {
    keys[port] = static_cast<std::int32_t>((arcs[port].rank >> shift) % (1U << rank_bits) * Width + Width - 1 - port);
  }
  for (Port port = 0; port < arcs.size(); ++port) {
    Port place = 0;
#pragma GCC unroll 8  // no further, or g++ unrolls the loop instead of vectorising it
    for (const std::int32_t key : keys) place += key > keys[port] ? 1 : 0;
    ordered[place] = port;
  }
}

/// Writes the ports in the edge order. Each arc's neighbour is its port.
void order_ports(std::span<RankedArc> arcs, Port* ordered) {
  if (arcs.size() <= 32) {
    arcs.size() <= 16 ? place_roughly<16>(arcs, ordered) : place_roughly<32>(arcs, ordered);
    const auto by_arc = [&](Port a, Port b) { return goes_before(arcs[a], arcs[b]); };
    if (std::is_sorted(ordered, ordered + arcs.size(), by_arc)) return;
  }
  std::ranges::sort(arcs, [](const RankedArc& a, const RankedArc& b) { return goes_before(a, b); });
  std::ranges::transform(arcs, ordered, &RankedArc::neighbour);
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
  if (arcs.size() > most_ports) {
    throw Error("node " + std::to_string(node) + " has too many neighbours for the protocol engine; use mailbox");
  }
  rows_[node] = {first, static_cast<Port>(arcs.size())};
  // Ports rise with the ids, so they break ties in the same way.
  for (Port port = 0; port < arcs.size(); ++port) neighbours_[first + port] = std::exchange(arcs[port].neighbour, port);
  order_ports(arcs, preferences_.data() + first);
}

}  // namespace pairup::engines::protocol

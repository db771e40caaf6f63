#include "engines/protocol/wiring.hpp"

#include <algorithm>
#include <memory>
#include <numeric>
#include <tuple>
#include <vector>

#include "graph/edge_order.hpp"
#include "graph/faults.hpp"
#include "runtime/prefetch.hpp"

namespace pairup::engines::protocol {
namespace {

using detail::Access;
using graph::Arc;

constexpr std::size_t block = 2048;

/// Whether the targets rise within each row, so that the falls among them all are just those between rows.
bool rows_rise(const GraphView& view, runtime::Team& team) {
  if (graph::is_wide(Access::targets(view).element)) return false;
  const graph::Offsets offsets(Access::offsets(view));
  const auto* const targets = static_cast<const Node*>(Access::targets(view).data);
  std::vector<char> rise(static_cast<std::size_t>(team.size()), 1);
  team.for_blocks(view.node_count(), block, [&](std::size_t first, std::size_t last, int lane) {
    const Arc begin = offsets[first], end = offsets[last];
    Arc falls = 0;
    for (Arc arc = begin + 1; arc < end; ++arc) falls += targets[arc] <= targets[arc - 1] ? 1 : 0;
    for (std::size_t node = first; node < last && falls != 0; ++node) {
      const Arc start = offsets[node];
      if (start > begin && start < offsets[node + 1]) falls -= targets[start] <= targets[start - 1] ? 1 : 0;
    }
    if (falls != 0) rise[static_cast<std::size_t>(lane)] = 0;
  });
  return std::ranges::count(rise, 0) == 0;
}

template <class Csr>
Graph rising_copy(const GraphView& view, const Csr& csr, Order order, runtime::Team& team) {
  struct Arrays {
    std::vector<Arc> offsets;
    runtime::Buffer<Node> targets;
    runtime::Buffer<typename Csr::Weight> weights;
  };
  const auto copy =
      std::make_shared<Arrays>(Arrays{std::vector<Arc>(csr.nodes + std::size_t{1}), runtime::Buffer<Node>(csr.arcs),
                                      runtime::Buffer<typename Csr::Weight>(Csr::weighted ? csr.arcs : 0)});
  // Each row is first written where the caller's lies, and its length in place of its end.
  team.for_blocks(csr.nodes, block, [&](std::size_t first, std::size_t last, int /*lane*/) {
    std::vector<Arc> arcs;
    for (std::size_t node = first; node < last; ++node) {
      const Arc begin = csr.offsets[node];
      arcs.resize(csr.offsets[node + 1] - begin);
      std::iota(arcs.begin(), arcs.end(), begin);
      const auto key = [&](Arc arc) {
        return std::tuple(csr.targets[arc], !graph::may_pair(csr.weights[arc], order),
                          ~graph::rank_of(csr.weights[arc], order));
      };
      if (!std::ranges::is_sorted(arcs, {}, key)) std::ranges::sort(arcs, {}, key);
      Arc next = begin;
      for (const Arc arc : arcs) {
        if (next != begin && copy->targets[next - 1] == csr.targets[arc]) continue;
        if constexpr (Csr::weighted) copy->weights[next] = csr.weights[arc];
        copy->targets[next++] = static_cast<Node>(csr.targets[arc]);
      }
      copy->offsets[node + 1] = next - begin;
    }
  });
  for (std::size_t node = 0; node < csr.nodes; ++node) {
    const Arc from = csr.offsets[node], to = copy->offsets[node], length = copy->offsets[node + 1];
    copy->offsets[node + 1] = to + length;
    if (from == to) continue;
    std::copy_n(copy->targets.data() + from, length, copy->targets.data() + to);
    if constexpr (Csr::weighted) std::copy_n(copy->weights.data() + from, length, copy->weights.data() + to);
  }
  const Arc arcs = copy->offsets.back();
  const detail::Array weights{copy->weights.data(), arcs, Access::weights(view).element};
  return Access::graph(
      Access::view({copy->offsets.data(), copy->offsets.size(), detail::Element::uint64},
                   {copy->targets.data(), arcs, detail::Element::uint32}, Csr::weighted ? weights : detail::Array{}),
      copy);
}

/// Sources that are taken in order meet each row's arcs in order, so a cursor for each row finds them with no search.
template <class Offset>
bool reverse_part(const Offset* offsets, const Node* targets, Node nodes, Node first, Node last, Arc* reverse,
                  const runtime::Team& team) {
  const auto first_arc_to = [=](std::size_t row, Node target) -> Arc {
    const Arc begin = offsets[row], end = offsets[row + 1];
    if (target == 0 || begin == end || (target < nodes && targets[begin] >= target)) return begin;
    if (target == nodes || targets[end - 1] < target) return end;
    return static_cast<Arc>(std::lower_bound(targets + begin, targets + end, target) - targets);
  };
  const runtime::Buffer<Offset> cursors(nodes);
  for (std::size_t row = 0; row < nodes; ++row) cursors[row] = static_cast<Offset>(first_arc_to(row, first));
  constexpr Arc lead = 32, stretch = Arc{1} << 20;
  for (Arc begin = offsets[first], end = offsets[last]; begin < end; begin += stretch) {
    team.checkpoint();
    for (Arc arc = begin, stop = std::min(end, begin + stretch); arc < stop; ++arc) {
      runtime::prefetch(&cursors[targets[std::min(arc + lead, end - 1)]]);
      reverse[arc] = cursors[targets[arc]]++;
    }
  }
  for (std::size_t row = 0; row < nodes; ++row) {
    if (cursors[row] != first_arc_to(row, last)) return false;
  }
  return true;
}

}  // namespace

Graph with_rising_rows(const GraphView& view, Order order, runtime::Team& team) {
  graph::check_bounds(view, team);
  if (rows_rise(view, team)) return Access::graph(view, nullptr);
  return graph::visit(view, [&](const auto& csr) { return rising_copy(view, csr, order, team); });
}

std::optional<runtime::Buffer<Arc>> find_reverse_arcs(const GraphView& rising, runtime::Team& team) {
  const Node nodes = rising.node_count();
  runtime::Buffer<Arc> reverse(rising.arc_count());
  // Each part has a cursor for every node, so there are no more parts than keeps that linear.
  const std::size_t parts =
      std::min<std::size_t>(static_cast<std::size_t>(team.size()), 1 + rising.arc_count() / (2 * Arc{nodes} + 1));
  std::vector<char> balanced(parts);
  team.for_blocks(parts, 1, [&](std::size_t part, std::size_t, int /*lane*/) {
    balanced[part] = graph::Offsets(Access::offsets(rising)).visit([&](const auto* offsets) {
      const auto cut = [&](std::size_t at) {
        return at == parts ? nodes
                           : static_cast<Node>(
                                 std::lower_bound(offsets, offsets + nodes, rising.arc_count() / parts * at) - offsets);
      };
      return reverse_part(offsets, static_cast<const Node*>(Access::targets(rising).data), nodes, cut(part),
                          cut(part + 1), reverse.data(), team);
    });
  });
  if (std::ranges::count(balanced, 0) != 0) return std::nullopt;
  return reverse;
}

}  // namespace pairup::engines::protocol

#include "graph/simple.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "graph/arrays.hpp"
#include "graph/csr.hpp"

namespace pairup::graph {
namespace {

constexpr std::size_t block = 2048;

/// With no loop that ends with a row: they do if the targets fall only between rows.
template <class Offset, class Target>
bool all_rise(const Offset* offsets, const Target* targets, std::size_t begin, std::size_t end) {
  const Arc first = offsets[begin], last = offsets[end];
  if (last - first < 2) return true;
  Arc falls = 0;
  for (Arc arc = first + 1; arc < last; ++arc) falls += targets[arc] <= targets[arc - 1] ? 1 : 0;
  for (std::size_t node = begin; node < end; ++node) {
    const Arc start = offsets[node], arc = std::clamp(start, first + 1, last - 1);
    falls -= Arc{arc == start} & Arc{start != offsets[node + 1]} & Arc{targets[arc] <= targets[arc - 1]};
  }
  return falls == 0;
}

/// Whether test(targets, lane) holds for any row of a block in which some row does not rise.
template <class Test>
bool any_unsorted_row(const GraphView& graph, runtime::Team& team, Test test) {
  std::vector<char> found(graph.node_count() / block + 1);
  team.for_blocks(graph.node_count(), block, [&](std::size_t begin, std::size_t end, int lane) {
    found[begin / block] = visit_rows(graph, [&](const auto* offsets, const auto* targets) {
      if (all_rise(offsets, targets, begin, end)) return false;
      bool any = false;
      for (std::size_t node = begin; node < end; ++node)
        any |= test(std::span(targets + offsets[node], targets + offsets[node + 1]), lane);
      return any;
    });
  });
  return std::ranges::count(found, true) != 0;
}

template <class Csr>
Graph copy_rows(const Csr csr, Goal goal, runtime::Team& team) {
  using Weight = typename Csr::Weight;
  const auto copy = std::make_shared<Arrays<Weight>>(Arrays<Weight>{runtime::Buffer<Arc>(csr.nodes + std::size_t{1}),
                                                                    runtime::Buffer<Node>(csr.arcs),
                                                                    runtime::Buffer<Weight>(csr.arcs)});
  // Each row is first written where it was, with its length for its offset.
  team.for_blocks(csr.nodes, block, [&](std::size_t begin, std::size_t end, int) {
    std::vector<std::pair<Node, Weight>> row;
    for (std::size_t node = begin; node < end; ++node) {
      row.clear();
      for (Arc arc = csr.offsets[node]; arc < csr.offsets[node + 1]; ++arc)
        row.emplace_back(static_cast<Node>(csr.targets[arc]), csr.weights[arc]);
      // The last test only makes both ends keep the same bits.
      const auto goes_before = [goal](const auto& a, const auto& b) {
        if (a.first != b.first) return a.first < b.first;
        if (gain_of(a.second, goal.order) != gain_of(b.second, goal.order))
          return gain_of(a.second, goal.order) > gain_of(b.second, goal.order);
        return !std::signbit(a.second) && std::signbit(b.second);
      };
      if (!std::ranges::is_sorted(row, goes_before)) std::ranges::sort(row, goes_before);
      Arc arc = csr.offsets[node];
      for (std::size_t at = 0; at < row.size(); ++at) {
        if (at != 0 && row[at].first == row[at - 1].first) continue;
        copy->targets[arc] = row[at].first;
        copy->weights[arc++] = row[at].second;
      }
      copy->offsets[node + 1] = arc - csr.offsets[node];
    }
  });
  Arc arcs = copy->offsets[0] = 0;
  for (std::size_t node = 0; node < csr.nodes; ++node) {
    for (Arc from = csr.offsets[node], end = from + copy->offsets[node + 1]; from != arcs && from < end; ++from) {
      copy->targets[arcs + (from - csr.offsets[node])] = copy->targets[from];
      copy->weights[arcs + (from - csr.offsets[node])] = copy->weights[from];
    }
    copy->offsets[node + 1] = arcs += copy->offsets[node + 1];
  }
  return detail::Access::graph(
      GraphView(copy->offsets.span(), copy->targets.span().first(arcs), copy->weights.span().first(arcs)), copy);
}

}  // namespace

Graph sorted_copy(const GraphView& graph, Goal goal, runtime::Team& team) {
  return visit(graph, [&](const auto& csr) { return copy_rows(csr, goal, team); });
}

bool rows_rise(const GraphView& graph, Node begin, Node end) {
  return visit_rows(graph,
                    [=](const auto* offsets, const auto* targets) { return all_rise(offsets, targets, begin, end); });
}

std::optional<Graph> without_repeats(const GraphView& graph, Goal goal, runtime::Team& team) {
  std::vector<std::vector<bool>> seen(static_cast<std::size_t>(team.size()));
  const bool repeats = any_unsorted_row(graph, team, [&](const auto& row, int lane) {
    std::vector<bool>& own = seen[static_cast<std::size_t>(lane)];
    own.resize(graph.node_count());
    bool any = false;
    for (const auto target : row) any |= own[target], own[target] = true;
    for (const auto target : row) own[target] = false;
    return any;
  });
  return repeats ? std::optional(sorted_copy(graph, goal, team)) : std::nullopt;
}

Graph with_rising_rows(const GraphView& graph, Goal goal, runtime::Team& team) {
  const bool any_falls = any_unsorted_row(graph, team, [](const auto&, int) { return true; });
  return any_falls ? sorted_copy(graph, goal, team) : detail::Access::graph(graph, nullptr);
}

}  // namespace pairup::graph

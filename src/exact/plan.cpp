#include "exact/plan.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "graph/csr.hpp"

namespace pairup::exact {
namespace {

constexpr Node samples = 96;
constexpr graph::Arc longest_sample = 64;
constexpr graph::Arc least_swept_arcs = graph::Arc{1} << 19;
constexpr std::uint64_t least_region = 2048, reaches_in_region = 12, least_regions = 4;

struct Sample {
  std::vector<Node> reaches;  // how far each row's ids go from its own
  std::size_t ties = 0;       // rows whose best weight comes twice
};

template <class Csr>
Sample sample(const Csr csr, Order order) {
  const graph::Gain<double> gain(order);
  Sample found;
  for (std::uint64_t count = 0; count < std::min(samples, csr.nodes); ++count) {
    const auto node = static_cast<Node>((count * 0x9e3779b9U & UINT32_MAX) * csr.nodes >> 32);
    const graph::Arc begin = csr.offsets[node], end = csr.offsets[node + 1];
    if (end - begin < 2) continue;
    Node reach = 0;
    double best = -std::numeric_limits<double>::infinity(), second = best;
    for (graph::Arc arc = begin; arc < end; arc += (end - begin) / longest_sample + 1) {
      const auto other = static_cast<Node>(csr.targets[arc]);
      if (other == node) continue;
      const double weight = gain(static_cast<double>(csr.weights[arc]));
      reach = std::max(reach, std::max(node, other) - std::min(node, other));
      second = std::max(second, std::min(best, weight));
      best = std::max(best, weight);
    }
    found.reaches.push_back(reach);
    found.ties += best == second ? 1 : 0;
  }
  return found;
}

}  // namespace

Plan plan_for(const GraphView& graph, graph::Goal goal) {
  Sample found = graph::visit(graph, [&](const auto& csr) { return sample(csr, goal.order); });
  if (found.reaches.empty()) return {};
  const auto usual = found.reaches.begin() + static_cast<std::ptrdiff_t>(found.reaches.size() * 9 / 10);
  std::ranges::nth_element(found.reaches, usual);
  const std::uint64_t region = std::max(least_region, reaches_in_region * *usual);
  const bool local = region * least_regions <= graph.node_count();
  const bool tied = found.ties * 8 > found.reaches.size();
  return {.sweep = !goal.most_pairs && !local && !tied && graph.arc_count() >= least_swept_arcs,
          .region_size = local ? static_cast<Node>(region) : 0,
          .short_rows_first = tied && !local};
}

}  // namespace pairup::exact

#include "improve/rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "graph/edge_order.hpp"
#include "graph/faults.hpp"

namespace pairup::improver {
namespace {

const GraphView& checked(const GraphView& graph, runtime::Team& team) {
  graph::check_bounds(graph, team);
  return graph;
}

/// Calls body(arc, value) on the arcs of some rows. Only an arc that may be paired has a value over 0.
template <class Body>
void for_values(const GraphView& graph, Order order, Node begin, Node end, Body body) {
  graph::visit(graph, [&](const auto& csr) {
    graph::Arc arc = csr.offsets[begin];
    for (Node node = begin; node < end; ++node) {
      for (const graph::Arc last = csr.offsets[node + 1]; arc < last; ++arc) {
        body(arc, csr.targets[arc] == node ? 0 : graph::value_of(csr.weights[arc], order));
      }
    }
  });
}

}  // namespace

Rows::Rows(const GraphView& graph, Order order, std::size_t block, runtime::Team& team)
    : graph_(checked(graph, team)),
      order_(order),
      blocks_(graph, block, team),
      offsets_(detail::Access::offsets(graph)),
      targets_(detail::Access::targets(graph).data),
      wide_(graph::is_wide(detail::Access::targets(graph).element)),
      weights_(graph.arc_count()) {
  const auto heaviest_of = [&](Node begin, Node end) {
    double heaviest = 0;
    for_values(graph, order, begin, end, [&](graph::Arc, double value) { heaviest = std::max(heaviest, value); });
    return heaviest;
  };
  // No less than the least normal number, whose inverse is still finite.
  double heaviest = std::numeric_limits<double>::min();
  for (const double part : blocks_.map(heaviest_of)) heaviest = std::max(heaviest, part);
  unit_ = std::ldexp(1.0, std::ilogb(heaviest));
  copy_weights();
}

void Rows::copy_weights() {
  blocks_.each([&](Node begin, Node end, int) {
    for_values(graph_, order_, begin, end,
               [scale = 1 / unit_, weights = weights_.data()](graph::Arc arc, double value) {
                 weights[arc] = value > 0 ? std::max(lightest_weight, static_cast<float>(value * scale)) : 0;
               });
  });
}

}  // namespace pairup::improver

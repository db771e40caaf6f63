#include "exact/refine.hpp"

#include <algorithm>
#include <limits>

#include "graph/csr.hpp"
#include "graph/faults.hpp"

namespace pairup::exact {
namespace {

double best_gain(const GraphView& graph, Order order) {
  double best = std::numeric_limits<double>::lowest();
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (graph::Arc arc = graph.offset(node), end = graph.offset(node + 1); arc < end; ++arc) {
      if (graph.target(arc) != node) best = std::max(best, graph::gain_of(graph.weight(arc), order));
    }
  }
  return best;
}

[[noreturn]] void throw_too_wide(const GraphView& graph) {
  // A graph that is not symmetric can lead here too, and then that is the fault to name. The caller may have asked
  // for one thread, and an error need not be fast.
  graph::validate_on(graph, 1);
  graph::throw_too_wide();
}

}  // namespace

Grid finer_grid(const GraphView& graph, graph::Goal goal, const Grid& last,
                const detail::verify::OptimalityReport& report) {
  // Rounding can cause nothing but a gap, and integers are never rounded. Anything else is the graph's fault.
  if (report.violation != detail::verify::Violation::duality_gap || has_integers(graph)) graph::throw_fault(graph);
  const double best = best_gain(graph, goal.order);
  // An edge that loses more than this is in no matching as good as the one just found, so it may as well lose no more.
  const double worst_loss =
      goal.most_pairs ? 2 * (report.magnitude + static_cast<double>(report.pairs) * std::max(best, 0.0)) : 0;
  const double largest = std::max({best, worst_loss, std::numeric_limits<double>::denorm_min()});
  const Grid next = wide_grid(graph, {.largest = std::min(largest, last.largest), .whole = false});
  if (next.step >= last.step) throw_too_wide(graph);
  return next;
}

Grid wider_grid(const GraphView& graph, const WeightRange& range, const Grid& last) {
  if (last.wide) throw_too_wide(graph);
  return wide_grid(graph, range);
}

}  // namespace pairup::exact

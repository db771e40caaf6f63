#include "improve/improver.hpp"

#include <algorithm>
#include <cmath>
#include <pairup/error.hpp>

#include "graph/edge_order.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"

namespace pairup {

// So far this only bounds the optimum: each node is priced just over half its heaviest edge.
Improvement improver::improve(const GraphView& graph, const Matching& start, const ImproveOptions& options,
                              runtime::Team& team, const Tuning& /*tuning*/) {
  if (options.order == Order::lightest) throw Error("improve seeks the most weight, so it refuses the lightest order");
  if (!(options.gap >= 0 && options.gap <= 1)) throw Error("the gap must be from 0 to 1");
  graph::check_bounds(graph, team);
  Improvement result{.matching = start, .prices = std::vector<double>(graph.node_count())};
  graph::ExactSum sum;
  for (Node node = 0; node < graph.node_count(); ++node) {
    double& price = result.prices[node];
    for (auto arc = graph.offset(node); arc < graph.offset(node + 1); ++arc) {
      price = std::max(price, std::nextafter(graph::value_of(graph.weight(arc), options.order) / 2, HUGE_VAL));
    }
    sum.add(price);
  }
  result.upper_bound = sum.rounded();
  sum.add(-result.upper_bound);
  if (sum.rounded() > 0) result.upper_bound = std::nextafter(result.upper_bound, HUGE_VAL);
  result.outcome = start.weight() >= (1 - options.gap) * result.upper_bound ? Outcome::within_gap : Outcome::stalled;
  return result;
}

Improvement improve(const GraphView& graph, const Matching& start, const ImproveOptions& options) {
  runtime::Team team(runtime::threads_for(graph.arc_count(), options.threads), options.stop);
  return improver::improve(graph, start, options, team);
}

}  // namespace pairup

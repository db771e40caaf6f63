#include "coarsen/coarsen.hpp"

#include <fmt/format.h>

#include <pairup/error.hpp>

#include "coarsen/leftovers.hpp"
#include "coarsen/rating.hpp"
#include "engines/engines.hpp"
#include "graph/access.hpp"
#include "graph/faults.hpp"

namespace pairup {
namespace coarsening {
namespace {

/// The ratings are freed again before the contraction needs its memory.
Clusters find_clusters(const GraphView& graph, const CoarsenOptions& options, const Rules& rules, runtime::Team& team,
                       const Tuning& tuning) {
  const Graph rated = rate(graph, options, rules, team);
  const Matching matching = engines::match_mailbox(rated, options.order, options.seed, team, tuning.engine);
  if (options.leftovers == Leftovers::join) {
    return clusters_by_lowest(join_pairs(rated, options, rules, matching.mates(), team).span(), team);
  }
  // Nothing else refers to this matching.
  const std::span mates(const_cast<Node*>(matching.mates().data()), matching.mates().size());
  if (options.leftovers == Leftovers::two_hop) pair_over_two_hops(graph, rules, mates, team);
  return clusters_of_pairs(mates, team);
}

/// Contracting an arc takes several times as long as matching it.
std::size_t work_in(const GraphView& graph) { return 4 * (graph.arc_count() + graph.node_count()); }

}  // namespace

Level coarsen(const GraphView& graph, const CoarsenOptions& options, runtime::Team& team, const Tuning& tuning) {
  if (options.order == Order::lightest)
    throw Error("coarsen joins nodes over heavy edges, so it refuses the lightest order");
  if (options.max_node_weight && *options.max_node_weight < 0) {
    throw Error(fmt::format("max_node_weight is {}; it must not be negative", *options.max_node_weight));
  }
  const Rules rules(graph, options, team);
  return contract(graph, find_clusters(graph, options, rules, team, tuning), rules.weights, options.loops, team,
                  tuning);
}

}  // namespace coarsening

Level coarsen(const GraphView& graph, const CoarsenOptions& options) {
  runtime::Team team(runtime::threads_for(coarsening::work_in(graph), options.threads), options.stop);
  team.narrow(runtime::most_lanes_for(coarsening::work_in(graph)));
  return coarsening::coarsen(graph, options, team);
}

Level contract(const GraphView& graph, const Integers& map, const CoarsenOptions& options) {
  runtime::Team team(runtime::threads_for(coarsening::work_in(graph), options.threads), options.stop);
  team.narrow(runtime::most_lanes_for(coarsening::work_in(graph)));
  const Node nodes = graph.node_count();
  if (!detail::Access::given(map) && nodes != 0) throw Error(fmt::format("map has 0 entries for {} nodes", nodes));
  graph::check_bounds(graph, team);
  const graph::NodeNumbers weights(options.node_weights, "node_weights", nodes, team, 0);
  coarsening::Clusters clusters =
      coarsening::clusters_of_map(graph::NodeNumbers(map, "map", nodes, team, 0, std::int64_t{nodes} - 1), nodes, team);
  return coarsening::contract(graph, std::move(clusters), weights, options.loops, team);
}

}  // namespace pairup

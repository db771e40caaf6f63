// Finds the best matching of any graph: the one with the most gain, or that with the most gain among the largest.
//
// The method is Edmonds' primal-dual one (1965). Each node has a price, and so has each blossom, which is an odd cycle
// that has been shrunk to act as one node. The invariant is that the prices cover every edge, and that the edges of
// pairs and of blossoms are tight: their prices add up to just their weight. A search from a free node changes prices
// until it finds a path of tight edges along which to swap pairs, or until a price comes down to the floor. Once every
// free node is at the floor, the prices prove the pairs the best.
//
// grid.hpp turns the weights into integers, solver.hpp solves on one grid, and refine.hpp has the answer checked.
// search/trees.hpp has the textbook's steps under their usual names, and rounds/ decides which nodes search when.
#include "exact/exact.hpp"

#include <utility>

#include "exact/cardinality/cardinality.hpp"
#include "exact/refine.hpp"
#include "graph/access.hpp"
#include "pricing/scramble.hpp"
#include "verify/optimality.hpp"

namespace pairup::exact {
namespace {

PricedMates solve_on(const Task& task, const WeightRange& range, const Grid& grid) {
  if (range.alike && task.plan.may_count) {
    if (const auto weight = first_weight(task.graph, task.goal, grid)) return cardinality::solve(task, grid, *weight);
  }
  return grid.wide ? solve<graph::Wide>(task, grid) : solve<std::int64_t>(task, grid);
}

Grid first_grid_for(const Task& task, const WeightRange& range, const Tuning& tuning) {
  const GraphView& graph = task.graph;
  Grid grid = first_grid(graph, range, task.goal);
  if (!range.whole && task.plan.needless_difference != 0 && tuning.most_gap == HUGE_VAL) {
    grid.step = std::max(grid.step, std::ilogb(task.plan.needless_difference));
  }
  const bool is_too_coarse = grid.rounds() && std::ldexp(graph.node_count(), grid.step) > tuning.most_gap;
  return tuning.wide || is_too_coarse ? wide_grid(graph, range) : grid;
}

}  // namespace

Tuning Tuning::tiny(std::uint64_t seed) {
  return {
      .block = 2, .plan = tiny_plan(seed), .wide = pricing::scrambled(0, static_cast<std::uint32_t>(seed)) % 4 == 0};
}

graph::ProvenMatching match_exact(const GraphView& graph, const ExactOptions& options, runtime::Team& team,
                                  const Tuning& tuning) {
  const graph::Goal goal(options.order, options.most_pairs);
  const pricing::Blocks blocks(graph, tuning.block, team);
  const WeightRange range = measure_weights(graph, goal, blocks);
  Counts counts;
  Task task{.graph = graph,
            .goal = goal,
            .blocks = blocks,
            .plan = tuning.plan ? *tuning.plan : plan_for(graph, goal),
            .counts = tuning.counts != nullptr ? *tuning.counts : counts,
            .block = tuning.block,
            .progress = options.progress,
            .on_work = tuning.on_work};

  auto [best, report] = solve_until_proven(
      graph, goal, range, first_grid_for(task, range, tuning),
      [&](const Grid& grid) { return solve_on(task, range, grid); },
      [&](const PricedMates& found) {
        return detail::verify::check_optimality(graph, found.mates.span(), found.proof, team);
      });
  if (options.progress) options.progress(graph.node_count(), graph.node_count());
  return {{detail::Access::matching(std::move(best.mates), report.pairs, report.weight, {team.size()}),
           graph::wrap(std::move(best.proof))},
          report.gap};
}

PricedMates approach(const GraphView& graph, Order order, const pricing::Blocks& blocks, std::int64_t budget) {
  const graph::Goal goal(order);
  const Grid grid = narrow_grid(measure_weights(graph, goal, blocks), goal);
  // The relaxation would take no heed of the budget.
  Plan plan = plan_for(graph, goal);
  plan.patience.reset();
  Counts counts;
  const Task task{.graph = graph,
                  .goal = goal,
                  .blocks = blocks,
                  .plan = plan,
                  .counts = counts,
                  .budget = budget,
                  .only_blossoms = true};
  return solve<std::int64_t>(task, grid);
}

}  // namespace pairup::exact

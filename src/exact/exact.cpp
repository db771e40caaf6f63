#include "exact/exact.hpp"

#include <utility>

#include "exact/cardinality/cardinality.hpp"
#include "graph/access.hpp"
#include "verify/optimality.hpp"

namespace pairup {
namespace exact {
namespace {

/// Widens the grid if the prices outgrow it.
Solution solve_on(const Task& task, Grid& grid, const Survey& found) {
  if (const auto weight = found.alike && task.plan.may_count ? first_weight(task.graph, task.goal, grid) : std::nullopt)
    return cardinality::solve(task, grid, *weight);
  for (;; grid = wide_grid(task.graph, found)) {
    try {
      return grid.wide ? solve<graph::Wide>(task, grid) : solve<std::int64_t>(task, grid);
    } catch (const PriceOverflow&) {
      if (grid.wide) throw_too_wide(task.graph);
    }
  }
}

}  // namespace

Tuning Tuning::tiny(std::uint64_t seed) {
  const auto draw = [&seed](std::uint64_t count) {
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return static_cast<Node>((seed >> 33) % count);
  };
  return {.block = 2,
          .plan = Plan{.sweep = draw(3) == 0,
                       .region_size = draw(3) == 0 ? 0 : 2 + draw(4U << draw(5)),
                       .short_rows_first = draw(2) == 0,
                       .first_rows = draw(4),
                       .spare_events = static_cast<double>(draw(2)),
                       .may_count = draw(3) != 0},
          .wide = draw(4) == 0};
}

Optimum match_exact(const GraphView& graph, const ExactOptions& options, runtime::Team& team, const Tuning& tuning) {
  const graph::Goal goal(options.order, options.most_pairs);
  const pricing::Blocks blocks(graph, tuning.block, team);
  const Survey found = survey(graph, goal, blocks);
  Task task{.graph = graph,
            .goal = goal,
            .blocks = blocks,
            .plan = tuning.plan ? *tuning.plan : plan_for(graph, goal),
            .progress = options.progress};
  task.plan.sweep = task.plan.sweep && !goal.most_pairs;

  // Floats are rounded to a grid. The check tells whether that was fine enough, and the result how fine it must be.
  for (Grid grid = tuning.wide ? wide_grid(graph, found) : first_grid(graph, found, goal);;) {
    Solution solution = solve_on(task, grid, found);
    const certificate::Finding checked =
        certificate::examine(graph, solution.mates.span(), solution.proof, team, verifier::by_number);
    if (checked.fault.empty()) {
      if (options.progress) options.progress(graph.node_count(), graph.node_count());
      return {detail::Access::matching(std::move(solution.mates), checked.pairs, checked.weight, {team.size()}),
              certificate::wrap(std::move(solution.proof))};
    }
    grid = finer_grid(graph, goal, grid, checked);
  }
}

Solution approach(const GraphView& graph, Order order, const pricing::Blocks& blocks, std::int64_t budget) {
  const graph::Goal goal(order);
  const Grid grid = narrow_grid(survey(graph, goal, blocks), goal);
  return solve<std::int64_t>({graph, goal, blocks, plan_for(graph, goal), budget, true}, grid);
}

}  // namespace exact

Optimum match_exact(const GraphView& graph, const ExactOptions& options) {
  runtime::Team team(runtime::threads_for(graph.arc_count(), options.threads), options.stop);
  return exact::match_exact(graph, options, team);
}

}  // namespace pairup

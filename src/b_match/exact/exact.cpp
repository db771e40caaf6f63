#include "b_match/exact/exact.hpp"

#include <bit>
#include <cmath>

#include "b_match/exact/search.hpp"
#include "b_match/exact/sides.hpp"
#include "b_match/exact/sweeps.hpp"
#include "exact/grid.hpp"
#include "graph/faults.hpp"
#include "graph/simple.hpp"
#include "graph/symmetry.hpp"
#include "verify/partners.hpp"

namespace pairup {
namespace b_matching {
namespace {

struct Task {
  const GraphView& graph;
  graph::Goal goal;
  const graph::Room& room;
  const std::vector<std::uint8_t>& scarce;
  const pricing::Blocks& blocks;
  const Progress& progress;
  const runtime::Team& team;
};

struct Solution {
  detail::Partners partners;
  certificate::Optimality proof;
};

/// More than a whole alternating path can lose, as a power of two.
int bonus_bits(const Task& task, const exact::Grid& grid) {
  const int weight_bits = std::max(std::ilogb(std::max(grid.reach, 1e-320)) + 1 - grid.unit(), 1);
  return weight_bits + static_cast<int>(std::bit_width(task.graph.node_count())) + 1;
}

template <class Price>
void settle(Market<Price>& market, const Task& task) {
  sweep_prices(market, task.room);
  market.take_edges();
  Search<Price> search(market);
  const Node nodes = task.graph.node_count();
  for (Node node = 0; node < nodes; ++node) {
    if (task.progress && node % 1024 == 0) task.progress(node, nodes);
    while (!market.is_settled(node)) {
      search.step(node);
      task.team.checkpoint();
    }
  }
}

template <class Price>
Solution solve(const Task& task, const exact::Grid& grid) {
  const exact::GridGraph<Price> rounded(task.graph, task.goal, grid, task.blocks);
  const exact::Problem<Price>& problem = rounded.problem();
  const Price bonus = task.goal.most_pairs ? Price{1} << bonus_bits(task, grid) : 0;
  Market<Price> market(problem, bonus, task.room, task.scarce, task.blocks);
  settle(market, task);

  Solution solution{{runtime::Buffer<std::uint64_t>(problem.nodes + std::size_t{1}), {}},
                    {task.goal, grid.unit(), bonus, runtime::Buffer<graph::Wide>(problem.nodes),
                     runtime::Buffer<certificate::SetId>(problem.nodes)}};
  detail::Partners& partners = solution.partners;
  partners.offsets[0] = 0;
  for (std::size_t node = 0; node < problem.nodes; ++node) {
    partners.offsets[node + 1] =
        partners.offsets[node] + static_cast<std::uint64_t>(task.room[node] - market.lacking[node]);
  }
  partners.nodes = runtime::Buffer<Node>(partners.offsets[problem.nodes]);
  task.blocks.each([&](Node begin, Node end, int) {
    std::copy(&market.prices[begin], market.prices.data() + end, &solution.proof.prices[begin]);
    std::fill(&solution.proof.set_of[begin], solution.proof.set_of.data() + end, certificate::no_set);
    for (Arc arc = problem.offsets[begin], next = partners.offsets[begin], last = partners.offsets[end]; next < last;
         ++arc) {
      partners.nodes[next] = problem.targets[arc];
      next += market.taken[arc];
    }
  });
  return solution;
}

}  // namespace

BMatching match_exact(const GraphView& graph, const Capacities& capacities, const ExactOptions& options,
                      const verifier::NodeNamer& name) {
  runtime::Team team(runtime::threads_for(graph.arc_count(), options.threads), options.stop);
  const graph::Room room(capacities, graph.node_count(), team);
  const graph::Goal goal(options.order, options.most_pairs);
  graph::check_bounds(graph, team);
  if (graph::find_asymmetry(graph, team)) graph::throw_fault(graph);
  const Graph simple = graph::with_rising_rows(graph, goal, team);
  const std::vector<std::uint8_t> scarce = find_scarce_side(simple, goal, room, name, team);
  const pricing::Blocks blocks(simple, std::size_t{1} << 14, team);
  const Task task{simple, goal, room, scarce, blocks, options.progress, team};
  const exact::Survey found = exact::survey(simple, goal, blocks);

  exact::Grid grid = exact::first_grid(simple, found, goal);
  if (goal.most_pairs && bonus_bits(task, grid) >= exact::Limits<std::int64_t>::horizon_bits)
    grid = exact::wide_grid(simple, found);
  // As in the solver for one partner each, the check tells whether floats were rounded finely enough.
  for (;;) {
    Solution solution = grid.wide ? solve<graph::Wide>(task, grid) : solve<std::int64_t>(task, grid);
    const certificate::Finding checked = certificate::examine(simple, room, solution.partners, solution.proof, team);
    if (checked.fault.empty()) {
      if (options.progress) options.progress(graph.node_count(), graph.node_count());
      return detail::Access::b_matching(std::move(solution.partners), checked.weight, {team.size()},
                                        certificate::wrap(std::move(solution.proof)));
    }
    grid = exact::finer_grid(simple, goal, grid, checked);
  }
}

}  // namespace b_matching

BMatching b_match_exact(const GraphView& graph, const Capacities& capacities, const ExactOptions& options) {
  return b_matching::match_exact(graph, capacities, options, verifier::by_number);
}

}  // namespace pairup

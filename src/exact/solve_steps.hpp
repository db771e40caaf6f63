// The body of solve().
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "exact/rounds.hpp"
#include "exact/solve.hpp"
#include "exact/start.hpp"
#include "exact/unfold.hpp"

namespace pairup::exact {

/// Of the nodes that have an edge, or 0.
template <class Price>
Price lowest_price(const Blossoms<Price>& blossoms, const pricing::Blocks& blocks) {
  Price lowest = Limits<Price>::never;
  const auto parts = blocks.map([&](Node begin, Node end, int) {
    Price part = Limits<Price>::never;
    for (Node node = begin; node < end; ++node) {
      if (const Price price = blossoms.price(node); price != Limits<Price>::no_floor) part = std::min(part, price);
    }
    return part;
  });
  for (const Price part : parts) lowest = std::min(lowest, part);
  if (lowest < -Limits<Price>::horizon) throw PriceOverflow();
  return lowest == Limits<Price>::never ? 0 : lowest;
}

template <class Price>
Solution solve(const Task& task, const Grid& grid) {
  const Node nodes = task.graph.node_count();
  Blossoms<Price> blossoms(nodes);
  std::vector<Node> barrier;
  Price floor = 0;
  {
    // The sweeps come first, so that their copy of the weights is gone before the next is made.
    runtime::Buffer<Price> guesses;
    if (task.plan.sweep) guesses = guess_from_sweeps<Price>(task.graph, task.goal.order, grid, task.blocks);
    const GridGraph<Price> rounded(task.graph, task.goal, grid, task.blocks);
    const Problem<Price>& problem = rounded.problem();
    if (!task.plan.sweep) guesses = guess_from_leaves(problem, task.blocks);
    start<Price>(problem, guesses.span(), task.blocks, blossoms);
    guesses = {};

    std::size_t settled = 0;
    Rounds<Price> rounds(problem, blossoms, task.plan, task.blocks, task.budget, [&](std::size_t roots) {
      if (task.progress) task.progress(settled = std::max(settled, nodes - std::min<std::size_t>(roots, nodes)), nodes);
    });
    Remainder left = rounds.run(problem.first_floor(), task.only_blossoms ? 0 : 1);
    // Where there can be no more pairs, it is enough that the free nodes be the cheapest.
    if (task.goal.most_pairs || (left.roots == 1 && !task.only_blossoms)) {
      floor = lowest_price(blossoms, task.blocks);
      rounds.run(floor, 0);
    }
    if (task.goal.most_pairs) barrier = std::move(left.barrier);
  }
  Solution solution = unfold(blossoms, nodes, floor, task.goal.most_pairs, task.blocks);
  solution.proof.goal = task.goal;
  solution.proof.unit = grid.unit();
  solution.proof.barrier = std::move(barrier);
  return solution;
}

}  // namespace pairup::exact

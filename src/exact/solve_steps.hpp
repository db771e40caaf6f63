// The body of solve().
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "exact/rounds.hpp"
#include "exact/solve.hpp"
#include "exact/start.hpp"
#include "exact/unfold.hpp"
#include "graph/edge_order.hpp"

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

/// Leaves no edge that may be paired between two free nodes.
inline void pair_leftovers(const GraphView& graph, Order order, std::span<Node> mates) {
  graph::visit(graph, [=](const auto& csr) {
    for (Node node = 0; node < csr.nodes; ++node) {
      for (graph::Arc arc = csr.offsets[node]; mates[node] == none && arc < csr.offsets[node + 1]; ++arc) {
        const auto other = static_cast<Node>(csr.targets[arc]);
        if (other != node && mates[other] == none && graph::may_pair(csr.weights[arc], order))
          mates[mates[node] = other] = node;
      }
    }
  });
}

template <class Price>
Solution solve(const Task& task, const Grid& grid) {
  const Node nodes = task.graph.node_count();
  Blossoms<Price> blossoms(nodes);
  std::vector<Node> barrier;
  Price floor = 0;
  bool neglected = false;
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
    // Beside a huge weight, all others are rounded up to one step, and tie. A root that is worth no more than that
    // costs the proof no more than a rounded pair does.
    const bool may_neglect = grid.rounds() && !grid.wide && !task.goal.most_pairs && !task.only_blossoms;
    Remainder left = rounds.run(problem.first_floor(), task.only_blossoms ? 0 : 1, may_neglect ? 2 : 0);
    neglected = left.neglected;
    // Where there can be no more pairs, it is enough that the free nodes be the cheapest.
    if (task.goal.most_pairs || (left.roots == 1 && !task.only_blossoms)) {
      floor = lowest_price(blossoms, task.blocks);
      rounds.run(floor, 0);
    }
    if (task.goal.most_pairs) barrier = std::move(left.barrier);
  }
  Solution solution = unfold(blossoms, nodes, floor, task.goal.most_pairs, task.blocks);
  if (neglected) pair_leftovers(task.graph, task.goal.order, solution.mates.span());
  solution.proof.goal = task.goal;
  solution.proof.unit = grid.unit();
  solution.proof.barrier = std::move(barrier);
  return solution;
}

}  // namespace pairup::exact

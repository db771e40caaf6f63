// The body of open_session().
//
// A new edge that the prices cover changes nothing. For any other, one end is set free and its price is raised until
// the edge is covered. The invariant then holds again, with a few new roots, and the searches go on from there.
// For the most pairs, every free node is a root again.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "exact/resume/growing_graph.hpp"
#include "exact/resume/resumable.hpp"
#include "exact/solver.hpp"
#include "verify/nested_sets.hpp"

namespace pairup::exact {

template <class Price>
class SessionOn final : public Session {
 public:
  SessionOn(const Task& task, const Grid& grid) : task_(task), grid_(grid), solver_(task, grid) {
    solver_.sweep();
    graph_.emplace(task.graph, task.goal, grid, task.blocks);
    solver_.search(graph_->problem());
    answer_ = solver_.answer();
  }

  void add(std::span<const NewEdge> edges) override {
    std::vector<GridEdge<Price>> rounded;
    for (const NewEdge& edge : edges) {
      const auto weight = weight_on_grid<Price>(edge.weight, task_.goal, grid_);
      if (weight != Limits<Price>::forbidden && edge.one != edge.other)
        rounded.push_back({edge.one, edge.other, weight});
    }
    graph_.value().add(rounded);

    // A repair covers no edge less than before, so the last certificate can judge all the edges.
    const graph::Optimality& proof = answer_.proof;
    const detail::verify::NestedSets sets(proof);
    for (const GridEdge<Price>& edge : rounded) {
      for (const Node node : {edge.one, edge.other}) {
        // A node that had no edge is at the floor, as the certificate says.
        Blossoms<Price>& blossoms = solver_.blossoms();
        if (blossoms.price(node) == Limits<Price>::no_floor)
          blossoms[node].price = static_cast<Price>(-proof.bonus / 2);
      }
      const graph::Wide cover = proof.prices[edge.one] + proof.prices[edge.other] +
                                sets.prices_around(proof.set_of[edge.one], proof.set_of[edge.other]);
      if (cover < edge.weight + proof.bonus) repair(edge);
    }
    solver_.search_again();
    answer_ = solver_.answer();
  }

  [[nodiscard]] const PricedMates& answer() const override { return answer_; }

 private:
  void repair(GridEdge<Price> edge) {
    Blossoms<Price>& blossoms = solver_.blossoms();
    if (blossoms.price(edge.one) + blossoms.price(edge.other) >= edge.weight) return;
    // The blossoms around the end that is freed are lost.
    const auto loss = [&](Node node) { return blossoms.size(blossoms.leader(node)); };
    if (loss(edge.other) < loss(edge.one)) std::swap(edge.one, edge.other);
    blossoms.set_free(edge.one, cycle_);
    Price& price = blossoms[edge.one].price;
    price = std::max(price, edge.weight - blossoms.price(edge.other));
    if (price > Limits<Price>::horizon) throw PriceOverflow();
  }

  const Task& task_;
  const Grid grid_;
  std::optional<GrowingGraph<Price>> graph_;
  Solver<Price> solver_;
  PricedMates answer_;
  std::vector<Child> cycle_;
};

template <class Price>
std::unique_ptr<Session> open_session(const Task& task, const Grid& grid) {
  return std::make_unique<SessionOn<Price>>(task, grid);
}

}  // namespace pairup::exact

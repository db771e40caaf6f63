// What makes one matching better than another, for the exact solver and the checks.
#pragma once

#include <algorithm>
#include <pairup/graph.hpp>
#include <type_traits>

#include "graph/edge_order.hpp"
#include "graph/wide.hpp"

namespace pairup::graph {

struct Goal {
  Goal() = default;
  constexpr explicit Goal(Order by, bool pairs_first = false)
      : order(by), most_pairs(pairs_first || by == Order::lightest) {}
  bool operator==(const Goal&) const = default;

  Order order = Order::heaviest;
  /// The number of pairs comes before their total, and every edge may be paired.
  bool most_pairs = false;
};

template <class Weight>
bool may_pair(Weight weight, Goal goal) {
  return goal.most_pairs || may_pair(weight, goal.order);
}

template <class Weight>
Rank rank_of(Weight weight, Goal goal) {
  return goal.order == Order::heaviest ? ~rank_of(weight, Order::lightest) : rank_of(weight, goal.order);
}

/// A weight as something to have the most of: itself, its magnitude or its negative, with no rounding.
template <class Weight>
auto gain_of(Weight weight, Order order) {
  const std::conditional_t<std::is_floating_point_v<Weight>, double, Wide> value = weight;
  return order == Order::heaviest ? value : order == Order::lightest ? -value : std::max(value, -value);
}

/// The same with no branch, for a loop over all the arcs.
template <class Number>
class Gain {
 public:
  explicit Gain(Order order) : one_(order == Order::lightest ? -1 : 1), other_(order == Order::heaviest ? 1 : -1) {}
  Number operator()(Number weight) const { return std::max(weight * one_, weight * other_); }

 private:
  Number one_, other_;
};

}  // namespace pairup::graph

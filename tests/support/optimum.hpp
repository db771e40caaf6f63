// The matching of greatest weight, by LEMON: the oracle for tests and benchmarks.
#pragma once

#include <pairup/graph.hpp>
#include <vector>

namespace pairup::testing {

struct Optimum {
  std::vector<Node> mates;
  double weight = 0;
  double seconds = 0;  ///< In LEMON's solver alone.
};

/// LEMON needs whole numbers, so weights are rounded to 2^-48 of the greatest. That is exact for whole weights below
/// 2^48. Otherwise `weight` is still that of a real matching, and so never above the optimum. Not for Order::lightest.
Optimum optimum(const GraphView& graph, Order order = Order::heaviest);

}  // namespace pairup::testing

// Node prices, which bound the optimum and show which edges a heavy matching uses.
//
// An edge offers a node its weight less the neighbour's price. A sweep moves every price towards the middle of its
// node's two best offers, all at once, so the schedule cannot show in the result.
#pragma once

#include <limits>
#include <span>

#include "improve/pairing.hpp"
#include "improve/rows.hpp"
#include "runtime/buffer.hpp"

namespace pairup::improver {

class Prices {
 public:
  /// Starts each node at half its pair's weight, and sweeps once.
  Prices(const Rows& rows, const Pairing& pairing);

  void sweep();

  /// The latest prices. They leave a node's best edge, and few others, with weight to spare.
  [[nodiscard]] std::span<const float> asking() const { return asking_.span(); }

  /// The cheapest prices so far that cover every edge, but for rounding.
  [[nodiscard]] std::span<const float> covering() const { return covering_.span(); }

  /// The sum of covering().
  [[nodiscard]] double bound() const { return bound_; }

 private:
  const Rows& rows_;
  runtime::Buffer<float> asking_, earlier_, covering_, spare_;
  double bound_ = std::numeric_limits<double>::infinity();
};

}  // namespace pairup::improver

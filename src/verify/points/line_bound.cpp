#include "verify/points/line_bound.hpp"

#include <algorithm>
#include <cmath>

namespace pairup::detail::verify {
namespace {

using graph::Wide;

/// A computed distance is rounded three times: in the difference, its square and the root. Together those take off
/// less than one part in 2^51. So a *position* is the coordinate times 1 - 2^-51, in the proof's unit.
constexpr int shrinking_bits = 51;

/// The square of a difference below 2^-500 may underflow, and the distance may then be 0. One unit must cover that.
constexpr int least_unit = -500;

/// Each of two positions is off by less than one unit. A third unit allows for the underflow.
constexpr Wide units_of_error = 3;

/// Prices have at most 124 bits, so sums of a few prices and such positions cannot overflow.
constexpr double largest_position = 0x1p120;

Wide rounded_down(double number) { return static_cast<Wide>(std::floor(number)); }

}  // namespace

std::optional<LineBound> LineBound::of(const graph::Cloud& cloud, const Boxes& boxes, const graph::Optimality& proof) {
  const Metric metric = cloud.metric();
  const bool is_difference =
      metric == Metric::euclidean || metric == Metric::cityblock || metric == Metric::mahalanobis;
  if (cloud.dimensions() != 1 || !is_difference || proof.stated_goal().cost_limit || proof.unit < least_unit)
    return std::nullopt;

  LineBound bound;
  bound.positions_.reserve(cloud.node_count());
  for (Node node = 0; node < cloud.node_count(); ++node) {
    const double units = std::ldexp(*cloud.point(node), -proof.unit);
    if (std::fabs(units) > largest_position) return std::nullopt;
    bound.positions_.push_back(rounded_down(units) - rounded_down(std::ldexp(units, -shrinking_bits)));
  }
  bound.boxes_ = boxes.summarise(
      [&](Node node) {
        return Least{proof.prices[node] + bound.positions_[node], proof.prices[node] - bound.positions_[node]};
      },
      [](const Least& one, const Least& other) {
        return Least{std::min(one.price_plus_position, other.price_plus_position),
                     std::min(one.price_minus_position, other.price_minus_position)};
      });
  return bound;
}

Wide LineBound::least_price_and_distance(Node node, std::size_t box) const {
  const Least& least = boxes_[box];
  return std::max(least.price_plus_position - positions_[node], least.price_minus_position + positions_[node]) -
         units_of_error;
}

}  // namespace pairup::detail::verify

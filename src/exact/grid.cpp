#include "exact/grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>

#include "graph/csr.hpp"
#include "graph/faults.hpp"

namespace pairup::exact {
namespace {

using detail::Access;
using graph::Arc;

constexpr double largest = std::numeric_limits<double>::max();
constexpr double smallest = std::numeric_limits<double>::denorm_min();

// The bits of a gain. Prices for the most pairs add up along paths, and need room to drift.
constexpr int narrow_bits = 57, narrow_bits_for_pairs = 52, wide_bits = 116;

bool has_integers(const GraphView& graph) {
  const detail::Element type = Access::weights(graph).element;
  return type != detail::Element::float32 && type != detail::Element::float64;
}

Grid grid_of(const Survey& found, int bits, bool wide) {
  const int step = std::max(std::ilogb(std::max(found.reach, smallest)) + 1 - bits, std::ilogb(smallest));
  // Whole weights keep their own grid, on which ties stay ties whatever the first prices are.
  return {found.whole ? std::max(step, 0) : step, found.reach, found.whole, wide};
}

/// A fault gives a reach of NaN. The loops are flat, and work on bits, so that they become vector code.
template <class Csr>
Survey survey_arcs(const Csr csr, bool both_signs, Arc begin, Arc end) {
  std::uint64_t faults = 0, fractions = 0;
  for (Arc arc = begin; arc < end; ++arc) {
    const auto weight = std::fabs(static_cast<double>(csr.weights[arc]));
    faults |= std::bit_cast<std::uint64_t>(weight * 0);
    fractions |= std::bit_cast<std::uint64_t>(weight + 0x1p52 - 0x1p52 - weight);
  }
  std::uint32_t strays = 0;
  for (Arc arc = begin; arc < end; ++arc) strays |= csr.targets[arc] >= csr.nodes ? 1 : 0;
  if (faults != 0 || strays != 0) return {std::numeric_limits<double>::quiet_NaN()};

  // The high half of a double is near enough, and with a full low half it is no less.
  const std::int32_t mask = both_signs ? INT32_MAX : -1;
  std::int32_t high = 0;
  for (Arc arc = begin; arc < end; ++arc) {
    const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(csr.weights[arc]));
    high = std::max(high, static_cast<std::int32_t>(bits >> 32) & mask);
  }
  const std::uint64_t reach = static_cast<std::uint64_t>(high) << 32 | UINT32_MAX;
  return {std::bit_cast<double>(reach), std::is_integral_v<typename Csr::Weight> || fractions == 0};
}

double best_gain(const GraphView& graph, Order order) {
  double best = -largest;
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (Arc arc = graph.offset(node), end = graph.offset(node + 1); arc < end; ++arc) {
      if (graph.target(arc) != node) best = std::max(best, graph::gain_of(graph.weight(arc), order));
    }
  }
  return best;
}

template <class Price>
class Rounding {
 public:
  Rounding(const Grid& grid, graph::Goal goal)
      : grid_(grid),
        goal_(goal),
        gain_(goal.order),
        // Two factors, since the inverse of a small step would overflow.
        first_scale_(std::ldexp(1.0, -grid.step / 2)),
        second_scale_(std::ldexp(1.0, -grid.step + grid.step / 2)) {}

  /// Whether shift() will do.
  [[nodiscard]] bool is_shift() const { return grid_.whole && grid_.step == 0 && grid_.reach < 0x1p50; }

  /// A small whole number is in the low bits of its sum with a large one, and that can be done in vectors.
  [[nodiscard]] Price shift(double weight) const {
    constexpr double large = 0x1.8p52;
    const double gain = gain_(weight);
    const std::int64_t twice = std::bit_cast<std::int64_t>(2 * gain + large) - std::bit_cast<std::int64_t>(large);
    const auto least = std::bit_cast<std::int64_t>(gain - (goal_.most_pairs ? -large : 0.5));
    const auto too_low = static_cast<Price>(-static_cast<std::int64_t>(static_cast<std::uint64_t>(least) >> 63));
    return (twice & ~too_low) | (Limits<Price>::barred & too_low);
  }

  template <class Weight>
  Price operator()(Weight weight) const {
    Price steps = 0;
    if constexpr (std::is_same_v<Weight, std::int64_t>) {
      const graph::Wide gain = graph::gain_of(weight, goal_.order);
      steps = static_cast<Price>(-(-(goal_.most_pairs || gain > 0 ? gain : 0) >> grid_.step));
    } else {
      const double gain = std::min(std::max(gain_(weight), -grid_.reach), grid_.reach);
      const double scaled = gain * first_scale_ * second_scale_;
      steps = static_cast<Price>(scaled);
      // Or else a gain so small that scaling it gave zero would be rounded down.
      steps += static_cast<double>(steps) < (scaled == 0 ? gain : scaled);
    }
    return steps < least_steps_ ? Limits<Price>::barred : 2 * steps;
  }

 private:
  Grid grid_;
  graph::Goal goal_;
  graph::Gain<double> gain_;
  double first_scale_, second_scale_;
  Price least_steps_ = goal_.most_pairs ? Limits<Price>::no_floor : 1;
};

template <class Weights, class Price>
void round_arcs(Weights given, const Rounding<Price> round, Arc begin, Arc end, Price* weights) {
  if constexpr (!std::is_same_v<Weights, const std::int64_t*>) {
    if (round.is_shift()) {
      for (Arc arc = begin; arc < end; ++arc) weights[arc] = round.shift(given[arc]);
      return;
    }
  }
  for (Arc arc = begin; arc < end; ++arc) weights[arc] = round(given[arc]);
}

}  // namespace

Survey survey(const GraphView& graph, graph::Goal goal, const pricing::Blocks& blocks) {
  const auto parts = blocks.map([&](Node begin, Node end, int) {
    return graph::visit(graph, [&](const auto& csr) {
      return survey_arcs(csr, goal != graph::Goal(), csr.offsets[begin], csr.offsets[end]);
    });
  });
  Survey all;
  for (const Survey& part : parts) {
    if (std::isnan(part.reach)) graph::throw_fault(graph);
    all = {std::max(all.reach, part.reach), all.whole && part.whole};
  }
  return all;
}

Grid narrow_grid(const Survey& found, graph::Goal goal) {
  return grid_of(found, goal.most_pairs ? narrow_bits_for_pairs : narrow_bits, false);
}

Grid wide_grid(const GraphView& graph, const Survey& found) {
  return grid_of(found, wide_bits - static_cast<int>(std::bit_width(graph.node_count())), true);
}

Grid first_grid(const GraphView& graph, const Survey& found, graph::Goal goal) {
  const Grid narrow = narrow_grid(found, goal);
  return has_integers(graph) && narrow.step > 0 ? wide_grid(graph, found) : narrow;
}

std::optional<Grid> finer_grid(const GraphView& graph, graph::Goal goal, const Grid& last, std::size_t pairs,
                               double magnitude) {
  const double best = best_gain(graph, goal.order);
  // An edge that loses more than this is in no matching as good as the one just found, so it may as well lose just
  // that.
  const double worst_loss = goal.most_pairs ? 2 * (magnitude + static_cast<double>(pairs) * std::max(best, 0.0)) : 0;
  const Grid next = wide_grid(graph, {std::min(std::max({best, worst_loss, smallest}), last.reach), false});
  return next.step < last.step ? std::optional(next) : std::nullopt;
}

template <class Price>
GridGraph<Price>::GridGraph(const GraphView& graph, graph::Goal goal, const Grid& grid, const pricing::Blocks& blocks)
    : weights_(graph.arc_count()),
      problem_{graph.node_count(),
               graph.arc_count(),
               graph::Offsets(Access::offsets(graph)),
               static_cast<const Node*>(Access::targets(graph).data),
               weights_.data(),
               goal.most_pairs} {
  const auto* const wide_targets = static_cast<const std::uint64_t*>(Access::targets(graph).data);
  if (graph::is_wide(Access::targets(graph).element)) {
    narrowed_targets_ = runtime::Buffer<Node>(graph.arc_count());
    problem_.targets = narrowed_targets_.data();
  }
  const Rounding<Price> round(grid, goal);
  blocks.each([&](Node begin, Node end, int) {
    const Arc first = problem_.offsets[begin], last = problem_.offsets[end];
    graph::visit(graph, [&](const auto& csr) { round_arcs(csr.weights, round, first, last, weights_.data()); });
    for (Arc arc = first; narrowed_targets_.size() != 0 && arc < last; ++arc) {
      narrowed_targets_[arc] = static_cast<Node>(wide_targets[arc]);
    }
  });
}

template class GridGraph<std::int64_t>;
template class GridGraph<graph::Wide>;

}  // namespace pairup::exact

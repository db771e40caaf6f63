#include "exact/grid.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <pairup/error.hpp>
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

/// Every 64-bit CPU has the compilers' own vectors of two, so there is nothing to dispatch.
using Doubles = double __attribute__((vector_size(16)));
using Bits = std::int64_t __attribute__((vector_size(16)));

/// A fault gives a reach of NaN.
template <class Csr>
Survey survey_arcs(const Csr csr, bool both_signs, bool alike, Arc begin, Arc end) {
  std::uint32_t strays = 0;
  for (Arc arc = begin; arc < end; ++arc) strays |= csr.targets[arc] >= csr.nodes ? 1 : 0;
  if (alike) end = std::min(end, begin + 1);

  const std::int64_t reach_mask = both_signs ? INT64_MAX : -1;
  Bits fractions{};
  std::array<Doubles, 2> highest{};  // two chains of comparisons, side by side
  const auto note = [&](Doubles& high, Arc one, Arc other) {
    const Doubles weights{static_cast<double>(csr.weights[one]), static_cast<double>(csr.weights[other])};
    const auto sizes = std::bit_cast<Doubles>(std::bit_cast<Bits>(weights) & INT64_MAX);
    const auto reaches = std::bit_cast<Doubles>(std::bit_cast<Bits>(weights) & reach_mask);
    fractions |= std::bit_cast<Bits>(sizes + 0x1p52 - 0x1p52 - sizes);
    high = high > reaches ? high : reaches;
  };
  Arc arc = begin;
  for (; arc + 4 <= end; arc += 4) note(highest[0], arc, arc + 1), note(highest[1], arc + 2, arc + 3);
  for (; arc < end; ++arc) note(highest[0], arc, arc);

  // A weight that is not finite has left a NaN among the fractions, but so may several that are.
  const std::int64_t fraction = fractions[0] | fractions[1];
  if (std::isnan(std::bit_cast<double>(fraction))) {
    for (arc = begin; arc < end; ++arc) strays |= graph::is_finite(csr.weights[arc]) ? 0 : 1;
  }
  if (strays != 0) return {std::numeric_limits<double>::quiet_NaN()};
  // With a full lower half, so that an integer that was rounded to a double is within it too.
  const double high = std::max({0.0, highest[0][0], highest[0][1], highest[1][0], highest[1][1]});
  return {std::bit_cast<double>(std::bit_cast<std::uint64_t>(high) | UINT32_MAX),
          std::is_integral_v<typename Csr::Weight> || fraction == 0, alike};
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
      const Arc first = csr.offsets[begin], last = csr.offsets[end];
      // From the arc before, which links the blocks.
      const bool alike = first == last || graph::weigh_alike(graph, std::max<Arc>(first, 1) - 1, last);
      return survey_arcs(csr, goal != graph::Goal(), alike, first, last);
    });
  });
  Survey all;
  for (const Survey& part : parts) {
    if (std::isnan(part.reach)) graph::throw_fault(graph);
    all = {std::max(all.reach, part.reach), all.whole && part.whole, all.alike && part.alike};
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

Grid finer_grid(const GraphView& graph, graph::Goal goal, const Grid& last, const certificate::Finding& checked) {
  // Integers are never rounded, so with those a gap is the graph's fault too.
  if (!checked.only_gap || has_integers(graph)) graph::throw_fault(graph);
  const double best = best_gain(graph, goal.order);
  // An edge that loses more than this is in no matching as good as the one just found, so it may as well lose no more.
  const double worst_loss =
      goal.most_pairs ? 2 * (checked.magnitude + static_cast<double>(checked.pairs) * std::max(best, 0.0)) : 0;
  const Grid next = wide_grid(graph, {std::min(std::max({best, worst_loss, smallest}), last.reach), false});
  if (next.step >= last.step) throw_too_wide(graph);
  return next;
}

void throw_too_wide(const GraphView& graph) {
  validate(graph);
  throw Error("the weights span too wide a range for a graph of this size: its prices would need more than 128 bits");
}

std::optional<graph::Wide> first_weight(const GraphView& graph, graph::Goal goal, const Grid& grid) {
  if (graph.arc_count() == 0) return std::nullopt;
  const Rounding<graph::Wide> round(grid, goal);
  const graph::Wide weight = graph::visit(graph, [&](const auto& csr) { return round(csr.weights[0]); });
  return weight == Limits<graph::Wide>::barred ? std::nullopt : std::optional(weight);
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

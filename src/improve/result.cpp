#include "improve/result.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

#include "graph/access.hpp"
#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"

namespace pairup::improver {
namespace {

constexpr double largest = std::numeric_limits<double>::max();

/// The next double after one that is not negative, if `inexact`.
double raised(double value, bool inexact) {
  return std::bit_cast<double>(std::bit_cast<std::int64_t>(value) + (inexact ? 1 : 0));
}

/// weight - price, rounded up where it is positive: there, the error of the subtraction can be recovered exactly.
double offer_rounded_up(double weight, double price) {
  const double offer = weight - price;
  return raised(offer, weight - offer > price);
}

double mean_rounded_up(double one, double other) {
  const auto half = [](double value) { return raised(value / 2, value / 2 * 2 < value); };
  const double high = half(std::max(one, other));
  const double low = half(std::min(one, other));
  const double mean = high + low;
  return raised(mean, mean - high < low);
}

/// value_of, but never under the weight: a double may not hold a 64-bit integer.
template <class Weight>
double value_rounded_up(Weight weight, Order order) {
  const double value = graph::value_of(weight, order);
  if constexpr (std::is_same_v<Weight, std::int64_t>) {
    return raised(value, value > 0 && static_cast<std::uint64_t>(value) < graph::rank_of(weight, order));
  }
  return value;
}

struct alignas(runtime::cache_line) Totals {
  graph::ExactSum weight, prices;
  std::size_t pairs = 0;
  bool one_sided = false;
};

double rounded_up(graph::ExactSum sum) {
  const double nearest = sum.rounded();
  if (nearest > largest) return nearest;
  sum.add(-nearest);
  return raised(nearest, sum.rounded() > 0);
}

}  // namespace

Improvement exact_result(const Rows& rows, const Pairing& pairing, std::span<const float> estimates) {
  Improvement result{.prices = std::vector<double>(rows.nodes())};
  runtime::Buffer<Node> mates(rows.nodes());
  std::vector<Totals> lanes(rows.team().size());
  const auto estimate = [estimates, unit = rows.unit()](Node node) {
    return std::min(estimates[node] * unit, largest);
  };

  rows.blocks().each([&](Node begin, Node end, int lane) {
    Totals& totals = lanes[lane];
    graph::visit(rows.graph(), [&, order = rows.order()](const auto& csr) {
      for (Node node = begin; node < end; ++node) {
        const Node mate = mates[node] = pairing.mate(node);
        double best = 0;
        double held = 0;
        for (graph::Arc arc = csr.offsets[node], last = csr.offsets[node + 1]; arc < last; ++arc) {
          const auto neighbour = static_cast<Node>(csr.targets[arc]);
          if (neighbour == node) continue;
          best = std::max(
              best, offer_rounded_up(std::max(0.0, value_rounded_up(csr.weights[arc], order)), estimate(neighbour)));
          if (neighbour == mate) held = std::max(held, graph::value_of(csr.weights[arc], order));
        }
        // Half way to the best offer, as in a sweep.
        totals.prices.add(result.prices[node] = mean_rounded_up(estimate(node), best));
        if (mate == unmatched) continue;
        totals.one_sided |= held == 0;
        totals.weight.add(node < mate ? held : 0);
        totals.pairs += node < mate ? 1 : 0;
      }
    });
  });

  Totals all;
  for (const Totals& totals : lanes) {
    if (totals.one_sided) graph::throw_fault(rows.graph());
    all.weight.add(totals.weight);
    all.prices.add(totals.prices);
    all.pairs += totals.pairs;
  }
  result.matching =
      detail::Access::matching(std::move(mates), all.pairs, all.weight.rounded(), {.threads = rows.team().size()});
  result.upper_bound = rounded_up(all.prices);
  return result;
}

}  // namespace pairup::improver

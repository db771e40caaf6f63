// Makes a matching heavier, and proves how near it is to the maximum weight.
//
// The proof is a set of prices, the duals of the matching's linear program without its odd sets: if the prices at the
// ends of every edge add up to its weight or more, they "cover" it, and no matching weighs more than their sum. Sweeps
// lower that bound (pricing/prices.hpp), while searches for alternating paths raise the weight (gap.cpp). If the gap
// stays wide, the short augmentations of Pettie and Sanders (2004) secure nearly 2/3 of the optimum (guarantee.cpp),
// and the exact solver runs on a budget (long_paths.cpp). That solver in place of the searches would find slightly
// heavier pairs, but it is slower on ordinary graphs, and far slower on a large grid.
//
// Throughout, the pairing is a valid matching whose weight never falls, and the bound never rises.
#include "improve/improver.hpp"

#include <algorithm>
#include <utility>

#include "improve/gap.hpp"
#include "improve/guarantee.hpp"
#include "improve/long_paths.hpp"
#include "improve/pairing.hpp"
#include "improve/result.hpp"
#include "pricing/float_rows.hpp"
#include "pricing/prices.hpp"

namespace pairup::detail::improve {
namespace {

/// Once the bound proves this share, a further solver costs more than it is worth, even if the default gap is missed.
/// It is 99%, with a margin for the rounding of floats.
constexpr double near_enough = 0.9902;

/// The exact solver runs unless the bound proves this share. A caller who narrows the gap gets all that was asked for.
double share_without_long_paths(double gap) {
  return gap < ImproveOptions().gap ? 1 - gap : std::min(1 - gap, near_enough);
}

/// Returns the covering prices and their sum. The other prices are freed before the next step needs its own memory.
std::pair<runtime::Buffer<float>, double> take_short_paths(FloatRows& rows, Pairing& pairing, double gap,
                                                           const Tuning& tuning) {
  Prices prices(rows, [&](Node node) { return pairing.pair_weight(node) / 2; });
  close_gap(rows, pairing, prices, gap, tuning);
  const double bound = prices.bound();
  if (pairing.weight() < guaranteed_share * bound) secure_guarantee(rows, pairing);
  pair_leftovers(rows, pairing);
  return {std::move(prices).release(), bound};
}

}  // namespace

Improvement improve(const GraphView& graph, const Matching& start, const ImproveOptions& options, runtime::Team& team,
                    const Tuning& tuning) {
  FloatRows rows(graph, options.order, {graph, tuning.block, team});
  Pairing pairing(rows, start.mates());
  auto [estimates, bound] = take_short_paths(rows, pairing, options.gap, tuning);
  if (pairing.weight() < share_without_long_paths(options.gap) * bound)
    take_long_paths(rows, pairing, estimates, bound);

  Improvement result = exact_result(rows, pairing, estimates.span());
  // A gap of 1 is met even by an infinite bound.
  const bool within_gap = options.gap == 1 || result.matching.weight() >= (1 - options.gap) * result.upper_bound;
  result.outcome = within_gap ? Outcome::within_gap : Outcome::stalled;
  return result;
}

}  // namespace pairup::detail::improve

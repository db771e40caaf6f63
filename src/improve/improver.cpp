#include "improve/improver.hpp"

#include <algorithm>
#include <pairup/error.hpp>
#include <utility>

#include "improve/gap.hpp"
#include "improve/guarantee.hpp"
#include "improve/long_paths.hpp"
#include "improve/pairing.hpp"
#include "improve/result.hpp"
#include "pricing/prices.hpp"
#include "pricing/rows.hpp"

namespace pairup {
namespace improver {
namespace {

/// Where the default gap is missed by so little, a whole further solver costs more than it is worth.
constexpr double near_enough = 0.9902;

/// Returns the covering prices; the memory of the others is free again before the next step needs its own.
std::pair<runtime::Buffer<float>, double> take_short_paths(Rows& rows, Pairing& pairing, double gap,
                                                           const Tuning& tuning) {
  Prices prices(rows, [&](Node node) { return pairing.held(node) / 2; });
  close_gap(rows, pairing, prices, gap, tuning);
  const double bound = prices.bound();
  if (pairing.weight() < guaranteed_share * bound) secure_guarantee(rows, pairing);
  pair_leftovers(rows, pairing);
  return {std::move(prices).release(), bound};
}

}  // namespace

Improvement improve(const GraphView& graph, const Matching& start, const ImproveOptions& options, runtime::Team& team,
                    const Tuning& tuning) {
  if (options.order == Order::lightest) throw Error("improve seeks the most weight, so it refuses the lightest order");
  if (!(options.gap >= 0 && options.gap <= 1)) throw Error("the gap must be from 0 to 1");
  Rows rows(graph, options.order, {graph, tuning.block, team});
  Pairing pairing(rows, start.mates());
  auto [estimates, bound] = take_short_paths(rows, pairing, options.gap, tuning);
  const double share = options.gap < ImproveOptions().gap ? 1 - options.gap : std::min(1 - options.gap, near_enough);
  if (pairing.weight() < share * bound) take_long_paths(rows, pairing, estimates, bound);

  Improvement result = exact_result(rows, pairing, estimates.span());
  // A gap of 1 is met even by an infinite bound.
  const bool within_gap = options.gap == 1 || result.matching.weight() >= (1 - options.gap) * result.upper_bound;
  result.outcome = within_gap ? Outcome::within_gap : Outcome::stalled;
  return result;
}

}  // namespace improver

Improvement improve(const GraphView& graph, const Matching& start, const ImproveOptions& options) {
  runtime::Team team(runtime::threads_for(graph.arc_count(), options.threads), options.stop);
  return improver::improve(graph, start, options, team);
}

}  // namespace pairup

#include "improve/improver.hpp"

#include <pairup/error.hpp>
#include <utility>

#include "improve/gap.hpp"
#include "improve/guarantee.hpp"
#include "improve/pairing.hpp"
#include "improve/prices.hpp"
#include "improve/result.hpp"
#include "improve/rows.hpp"

namespace pairup {
namespace improver {
namespace {

/// Returns the covering prices; the memory of the others is free again before the result needs its own.
runtime::Buffer<float> solve(Rows& rows, Pairing& pairing, double gap, const Tuning& tuning) {
  Prices prices(rows, pairing);
  close_gap(rows, pairing, prices, gap, tuning);
  if (pairing.weight() < guaranteed_share * prices.bound()) secure_guarantee(rows, pairing);
  pair_leftovers(rows, pairing);
  return std::move(prices).release();
}

}  // namespace

Improvement improve(const GraphView& graph, const Matching& start, const ImproveOptions& options, runtime::Team& team,
                    const Tuning& tuning) {
  if (options.order == Order::lightest) throw Error("improve seeks the most weight, so it refuses the lightest order");
  if (!(options.gap >= 0 && options.gap <= 1)) throw Error("the gap must be from 0 to 1");
  Rows rows(graph, options.order, tuning.block, team);
  Pairing pairing(rows, start.mates());
  const runtime::Buffer<float> estimates = solve(rows, pairing, options.gap, tuning);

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

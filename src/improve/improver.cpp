#include "improve/improver.hpp"

#include <algorithm>
#include <pairup/error.hpp>
#include <utility>

#include "improve/augment.hpp"
#include "improve/guarantee.hpp"
#include "improve/pairing.hpp"
#include "improve/prices.hpp"
#include "improve/rematch.hpp"
#include "improve/result.hpp"
#include "improve/rows.hpp"

namespace pairup {
namespace improver {
namespace {
constexpr auto sweeps = 12;
constexpr auto first_effort = 0.5F;
constexpr auto grow = 1.5F;
constexpr auto passes = 6;
constexpr auto stall = 0.1F;

void close_gap(Rows& rows, Pairing& pairing, Prices& prices, double gap, const Tuning& tuning) {
  // The margin allows for the rounding of floats.
  const auto goal = [&] { return (std::max(1 - gap, guaranteed_share) + 1e-6) * prices.bound(); };
  const auto done = [&] { return pairing.weight() >= goal(); };
  for (int sweep = 0; sweep < sweeps && !done(); ++sweep) prices.sweep();
  if (done()) return;
  {
    Pairing priced(rows, rematch(rows, prices.asking(), tuning.engine).mates());
    if (surely_gains(priced.weight(), pairing.weight())) pairing = std::move(priced);
  }
  double effort = first_effort;
  for (int pass = 0; pass < passes && !done(); ++pass, effort *= grow) {
    const double before = prices.bound() - pairing.weight();
    augment(rows, pairing, prices.covering(), effort, goal(), tuning);
    if (before - (prices.bound() - pairing.weight()) < stall * gap * prices.bound()) break;
  }
}

}  // namespace

Improvement improve(const GraphView& graph, const Matching& start, const ImproveOptions& options, runtime::Team& team,
                    const Tuning& tuning) {
  if (options.order == Order::lightest) throw Error("improve seeks the most weight, so it refuses the lightest order");
  if (!(options.gap >= 0 && options.gap <= 1)) throw Error("the gap must be from 0 to 1");
  Rows rows(graph, options.order, tuning.block, team);
  Pairing pairing(rows, start.mates());
  Prices prices(rows, pairing);
  close_gap(rows, pairing, prices, options.gap, tuning);
  if (pairing.weight() < guaranteed_share * prices.bound()) secure_guarantee(rows, pairing);
  pair_leftovers(rows, pairing);

  Improvement result = exact_result(rows, pairing, prices.covering());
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

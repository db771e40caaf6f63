// A pass of path searches, from wherever the prices say that weight is missing.
//
// The searches of a batch run side by side on a pairing that stands still. Their paths are then taken in a fixed order,
// each unless an earlier one has changed it, so the result does not depend on the team.
#pragma once

#include "improve/improver.hpp"
#include "improve/pairing.hpp"
#include "pricing/prices.hpp"
#include "pricing/rows.hpp"

namespace pairup::improver {

/// What it would cost a search to read every row once, in arcs.
[[nodiscard]] double cost_of_all_rows(const Rows& rows);

/// Spends about `effort` times that, at most. Stops early once the pairing weighs `goal`.
///
/// Returns the share of the gap whose searches failed only for want of budget.
double augment(const Rows& rows, Pairing& pairing, Prices& prices, double effort, double goal, const Tuning& tuning);

}  // namespace pairup::improver

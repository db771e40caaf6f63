// A pass of path searches, from wherever the prices say that weight is missing.
//
// The searches of a batch run side by side on a pairing that stands still. Their paths are then taken in a fixed order,
// each unless an earlier one has changed it, so the result does not depend on the team.
#pragma once

#include <span>

#include "improve/improver.hpp"
#include "improve/pairing.hpp"
#include "improve/rows.hpp"

namespace pairup::improver {

/// Reads about `effort` times as much as a sweep does, at most. Stops early once the pairing weighs `goal`.
void augment(const Rows& rows, Pairing& pairing, std::span<const float> prices, double effort, double goal,
             const Tuning& tuning);

}  // namespace pairup::improver

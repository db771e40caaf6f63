// The safety net that makes 2/3 - 0.01 of the optimum certain. guarantee.cpp has the proof.
#pragma once

#include "improve/pairing.hpp"
#include "pricing/float_rows.hpp"

namespace pairup::detail::improve {

/// What is promised, with a margin for the rounding of the weights to floats.
inline constexpr double guaranteed_share = 2.0 / 3 - 0.0099;

/// Makes short augmentations until the pairing has that share of the optimum. Usually one parallel pass shows that it
/// already has; the augmentations themselves are made on one thread.
void secure_guarantee(const FloatRows& rows, Pairing& pairing);

}  // namespace pairup::detail::improve
